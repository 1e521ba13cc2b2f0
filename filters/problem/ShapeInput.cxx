#include "problem/ShapeInput.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "data/Lines.h"
#include "density/UniformDensity.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "medium/shaped/HullMedium.h"
#include "medium/shaped/PointsOnSurfaceMedium.h"
#include "medium/shaped/SolidMedium.h"
#include "medium/shaped/SurfaceMedium.h"
#include "problem/DomainInput.h"
#include "problem/mesh/MeshShape.h"
#include "problem/values/DensityValues.h"
#include "shape/VoxelBoundary.h"
#include "shape/boolean/Intersection.h"
#include "shape/meshing/SolidFaces.h"

namespace powercells {
namespace {

/// Within the rounding of single precision.
constexpr double slackOfConvexity = 1e-6;

/// The convex domain that a solid is, if it is a box or has few sides. Many walls would be slower,
/// unless there is no other way.
template <int D>
std::optional<Domain<D>> asConvexDomain(const Solid<D>& solid, bool isNeeded,
                                        const Execution& execution) {
  const auto fills = [&](double volume) {
    return solid.volume() >= (1 - (isNeeded ? slackOfConvexity : 1e-13)) * volume;
  };
  if (fills(solid.bounds().volume())) {
    return Domain<D>(solid.bounds());
  }
  if (solid.boundary().size() > 4096 && !isNeeded) {
    return std::nullopt;
  }
  std::vector<Vector<D>> points;
  for (int facet = 0; facet < solid.boundary().size(); ++facet) {
    const Facet<D> corners = solid.boundary().cornersOf(facet);
    points.insert(points.end(), corners.begin(), corners.end());
  }
  mergeEqualPoints(points);
  const std::optional<Domain<D>> hull = Domain<D>::hullOf(points, execution);
  return hull && (isNeeded || count(hull->walls()) <= fewWalls) &&
                 fills(UniformDensity<D>(*hull).totalMass())
             ? hull
             : std::nullopt;
}

template <int D>
class ShapedMediumReader {
public:
  ShapedMediumReader(const ShapeSource& source, InputDensity<D>& density, Warnings& warnings,
                     const Execution& execution)
      : source_(source), request_(source.request), frame_(source.uncut.frame), density_(density),
        warnings_(warnings), execution_(execution),
        name_(source.isMeshOfDomain ? "`Domain`" : "the input") {
    if (source.inputs.domain != nullptr && !source.isMeshOfDomain) {
      cutter_ = hullOfCutter<D>(*source.inputs.domain, frame_, execution);
      concaveCutter_ = concaveShapeOfDomain();
    }
  }

  std::unique_ptr<OutputMedium<D>> read() {
    if (!source_.mesh) {
      return mediumOf(solidOfVoxels());
    }
    const InputMesh& mesh = *source_.mesh;
    const MeshShape shape(mesh, name_, frame_, warnings_, execution_);
    if (density_.mesh && request_.DomainMode == DomainModes::DensitySupport) {
      return mediumOf(shape.supportOf(*density_.mesh));
    }
    if constexpr (D == 2) {
      return mediumOf(source_.inputs.image && isSolid(mesh, source_.uncut.points)
                          ? shape.crossSection()
                          : *shape.solid<2>());
    } else {
      if (mesh.dimension == 1) {
        throw InputError(
            "The lines of ", name_,
            source_.inputs.image
                ? " enclose no volume of the 3D image. Give a solid, or take a slice "
                  "with Extract Subset."
                : " do not lie in a plane, so they enclose nothing. Flatten them with Transform, "
                  "by a scale of 0 along z, or set `DomainMode` to Input to use their points.");
      }
      std::optional<Solid<3>> solid =
          request_.DomainMode == DomainModes::Surface ? std::nullopt : shape.solid<3>();
      if (solid && mesh.dimension == 2 && !source_.isMeshOfDomain && !density_.isOnPoints() &&
          request_.density.namesAnArray()) {
        throw surfaceArrayError(mesh.densityTitle);
      }
      return solid ? mediumOf(std::move(*solid))
                   : mediumOf(shape.surface(request_.DomainMode == DomainModes::DensitySupport));
    }
  }

private:
  /// For the plane of a 2D frame, in which these are its points.
  static bool isSolid(const InputMesh& mesh, const std::vector<Point>& points) {
    const Point sizes = boundsOf(points).sizes();
    return mesh.dimension == 3 || (mesh.dimension == 2 && sizes.z() > 1e-3 * sizes.maxCoeff());
  }

  /// Nothing if its hull will do.
  std::optional<Solid<D>> concaveShapeOfDomain() const {
    const InputMesh mesh(request_.domainInput, "`Domain`", nullptr, warnings_, execution_);
    if (mesh.dimension < 2 && (D == 3 || !areClosed(linesOf(*source_.inputs.domain)))) {
      return std::nullopt;
    }
    const MeshShape shape(mesh, "`Domain`", frame_, warnings_, execution_);
    std::optional<Solid<D>> solid;
    if constexpr (D == 2) {
      std::vector<Point> points = pointsOf(*source_.inputs.domain, "`Domain`");
      std::transform(points.begin(), points.end(), points.begin(),
                     [&](const Point& point) { return frame_.toLocal(point); });
      solid = isSolid(mesh, points) ? shape.crossSection() : shape.solid<2>();
    } else {
      solid = shape.solid<3>();
    }
    return solid && solid->volume() <
                        (1 - slackOfConvexity) * UniformDensity<D>(*cutter_).totalMass()
               ? solid
               : std::nullopt;
  }

  Solid<D> solidOfVoxels() {
    const bool bySupport =
        request_.DomainMode == DomainModes::DensitySupport || density_.title.empty();
    const std::optional<DensitySource> shown =
        bySupport ? std::nullopt : oneWhereShown(*source_.inputs.image, execution_.ranks());
    Facets<D> boundary;
    if (bySupport && density_.image) {
      boundary = boundaryOfSupport(*density_.image, execution_);
      isSupport_ = true;
    } else if (shown) {
      boundary =
          boundaryOfSupport(readImage<D>(*shown, {}, frame_, warnings_, execution_), execution_);
    } else {
      const Box<3> box = boundsOf(source_.uncut.points);
      Image<D> whole{box.min().head<D>(), box.sizes().head<D>(), GridIndex<D>::Ones(), false,
                     Buffer<double>(1, 1.0)};
      boundary = boundaryOfSupport(Mosaic<D>(std::move(whole)), execution_.alone());
    }
    if (boundary.size() == 0) {
      throw noMassError(shown ? "" : density_.title, request_.density.invert);
    }
    if (density_.title.empty()) {
      density_.image.reset();
    }
    return {std::move(boundary), execution_};
  }

  Domain<D> boxRound(const Box<D>& bounds) const {
    if (request_.isPeriodic()) {
      throw InputError("`Periodic` needs a domain that is a box along the axes, and the shape of ",
                       name_, " is not one. Turn `Periodic` off, or set `DomainMode` to Bounds.");
    }
    return finished(ShapedMedium<D>::boxRound(bounds), {}, frame_);
  }

  Solid<D> cutToCutter(const Solid<D>& solid) {
    Domain<D> box = ShapedMedium<D>::boxRound(solid.bounds());
    box.allowForOffset(frame_.offset().cwiseAbs().maxCoeff());
    Facets<D> boundary = concaveCutter_ ? intersectionOf(solid, *concaveCutter_, execution_)
                         : box.cutBy(cutter_->walls(), execution_)
                             ? boundaryOfPartIn(*cutter_, solid, box, execution_)
                             : Facets<D>();
    if (boundary.size() == 0) {
      throw noOverlapError();
    }
    isSupport_ = false;
    return {std::move(boundary), execution_};
  }

  std::unique_ptr<OutputMedium<D>> mediumOf(Solid<D> solid) {
    if (cutter_) {
      solid = cutToCutter(solid);
    }
    const bool needsWalls = D == 3 && request_.isCurved();
    if (const std::optional<Domain<D>> convex = asConvexDomain(solid, needsWalls, execution_)) {
      return std::make_unique<ConvexMedium<D>>(
          density_.on(finished(*convex, request_.Periodic, frame_), {}, execution_));
    }
    const Domain<D> box = boxRound(solid.bounds());
    density_.keepPointsWhere(
        [&](const Vector<D>& place) {
          return solid.contains(place) ||
                 (solid.tree().nearestTo(place).point - place).norm() <= box.resolution();
        },
        execution_);
    // Curved cells know the mesh as it was before it was cut.
    const bool holdsAllMass =
        (density_.mesh &&
         !(request_.isCurved() ? cutter_.has_value() : concaveCutter_.has_value())) ||
        density_.isOnPoints() || (density_.image && isSupport_);
    return std::make_unique<SolidMedium<D>>(
        FilledSolid<D>{
            std::move(solid),
            density_.on(box, cutter_ ? cutter_->walls() : std::vector<Wall<D>>(), execution_),
            holdsAllMass, request_.keepsGeneratorsInside},
        execution_);
  }

  std::unique_ptr<OutputMedium<D>> mediumOf(ValuedMesh<D, D> surface) {
    if (source_.isMeshOfDomain && source_.inputs.image && !density_.isOnPoints()) {
      throw InputError("`Domain` is a surface that encloses nothing, so it has no part of the "
                       "image. Close it or, to divide the surface, give it the image's values with "
                       "Resample With Dataset and make it the input.");
    }
    if (surface.size() == 0) {
      throw source_.mesh->densityTitle.empty()
          ? InputError("The cells of ", name_, " have no area. Give a surface.")
          : noMassError(source_.mesh->densityTitle, request_.density.invert);
    }
    if (cutter_) {
      surface = concaveCutter_ ? partInside(surface, *concaveCutter_, execution_)
                               : partInside(surface, cutter_->walls(), execution_);
    }
    if (surface.size() == 0) {
      throw noOverlapError();
    }
    Domain<D> box = boxRound(surface.bounds());
    if (density_.isOnPoints()) {
      return std::make_unique<PointsOnSurfaceMedium>(std::move(surface),
                                                     density_.on(box, {}, execution_),
                                                     request_.keepsGeneratorsInside, execution_);
    }
    return std::make_unique<SurfaceMedium>(std::move(surface), std::move(box),
                                           request_.keepsGeneratorsInside, execution_);
  }

  const ShapeSource& source_;
  const Request& request_;
  const Frame& frame_;
  InputDensity<D>& density_;
  Warnings& warnings_;
  const Execution& execution_;
  const char* name_;
  /// The hull of a Domain that is not itself the shape.
  std::optional<Domain<D>> cutter_;
  /// Its shape, if that is another.
  std::optional<Solid<D>> concaveCutter_;
  /// Whether the shape is just where the image has mass.
  bool isSupport_ = false;
};

} // namespace

template <int D>
std::unique_ptr<OutputMedium<D>> readShapedMedium(const ShapeSource& source,
                                                  InputDensity<D>& density, Warnings& warnings,
                                                  const Execution& execution) {
  return ShapedMediumReader<D>(source, density, warnings, execution).read();
}

InputError surfaceArrayError(const std::string& title) {
  return InputError("`DensityArray` is ", title,
                    ", but a surface's arrays say nothing of the solid inside. Set `DomainMode` to "
                    "Surface to divide the surface, give values throughout with Resample To Image, "
                    "or turn on `UniformDensity`.");
}

POWERCELLS_INSTANTIATE(readShapedMedium);

} // namespace powercells
