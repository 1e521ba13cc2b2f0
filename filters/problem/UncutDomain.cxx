#include "problem/UncutDomain.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "data/SeedBox.h"
#include "problem/EarlierResult.h"
#include "problem/SeedInput.h"
#include "problem/values/ImageGeometry.h"
#include "support/Error.h"

#include <Eigen/Eigenvalues>

namespace powercells {
namespace {

std::vector<Point> cornersOf(const Box<3>& box) {
  std::vector<Point> corners(8);
  for (int corner = 0; corner < 8; ++corner) {
    corners[corner] = box.corner(static_cast<Box<3>::CornerType>(corner));
  }
  return corners;
}

/// Along its own axes.
std::vector<Point> cornersOf(const SeedBox& box) {
  std::vector<Point> corners = cornersOf(box.bounds);
  for (int corner = 0; corner < 8; ++corner) {
    corners[corner].x() += (corner >> 1 & 1) * box.tilt[0] + (corner >> 2) * box.tilt[1];
    corners[corner].y() += (corner >> 2) * box.tilt[2];
  }
  return corners;
}

SeedBox boxAskedFor(const Request& request) {
  SeedBox box{Eigen::Matrix3d::Identity(), boxOf(request.Bounds.data()),
              Point(request.BoxTilt.data())};
  const std::vector<int> flat = flatAxesOf(box.bounds);
  constexpr std::array<std::string_view, 3> names{"xy", "xz", "yz"};
  for (int k = 0; k < 3; ++k) {
    const double size = box.bounds.sizes()[k / 2];
    if (!flat.empty() && box.tilt[k] != 0 &&
        names[k].find("xyz"[flat[0]]) != std::string_view::npos) {
      throw InputError("`BoxTilt` has ", names[k], " = ", box.tilt[k],
                       ", but `Bounds` is flat along ", "xyz"[flat[0]],
                       ". Set that tilt to 0, or give a 3D box.");
    }
    if (!(std::abs(box.tilt[k]) <= 1e4 * size)) {
      throw InputError("`BoxTilt` has ", names[k], " = ", box.tilt[k],
                       ". Give a length of at most 10,000 times the box's size along ", names[k][0],
                       '.');
    }
  }
  return box;
}

/// `aligned` is measured along the axes.
UncutDomain uncutDomainAlong(const Eigen::Matrix3d& axes, int flatAxis,
                             std::vector<Point> aligned) {
  const Frame frame(axes, boundsOf(aligned), flatAxis);
  for (Point& point : aligned) {
    point = frame.fromAligned(point);
  }
  return {frame, std::move(aligned)};
}

int flatAxisOf(const Box<3>& box) {
  const std::vector<int> flat = flatAxesOf(box);
  return flat.empty() ? -1 : flat[0];
}

/// Grows the box by half the spacing h at which its points would fill the grown box:
/// Π (size + h) = N hᵈ. The cells of a square or cubic lattice then all come out the same.
Box<3> grownByHalfTheSpacing(Box<3> box, std::int64_t pointCount) {
  Point isOpen = Point::Ones();
  for (const int axis : flatAxesOf(box)) {
    isOpen[axis] = 0;
  }
  const Point sizes = box.sizes().cwiseProduct(isOpen);
  double fine = 0;
  double coarse = 4 * sizes.maxCoeff();
  for (double h = coarse / 2; fine < h && h < coarse; h = (fine + coarse) / 2) {
    ((sizes.array() / h + 1).prod() > static_cast<double>(pointCount) ? fine : coarse) = h;
  }
  box.min() -= coarse / 2 * isOpen;
  box.max() += coarse / 2 * isOpen;
  return box;
}

/// The principal axes of some points, thinnest last.
Eigen::Matrix3d principalAxesOf(const std::vector<Point>& points) {
  const Eigen::Map<const Eigen::Matrix3Xd> columns(points[0].data(), 3, count(points));
  const Point mean = columns.rowwise().mean();
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Point& point : points) {
    scatter += (point - mean) * (point - mean).transpose();
  }
  return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(scatter).eigenvectors().rowwise().reverse();
}

UncutDomain uncutDomainOfShape(const Data& shape, const char* name) {
  return uncutDomainOfPoints(pointsOf(shape, name), cellDimensionOf(shape) < 3, name);
}

UncutDomain uncutDomainOnMesh(std::vector<Point> points, const Data& mesh) {
  const Frame frame = uncutDomainOfShape(mesh, "the input").frame;
  for (Point& point : points) {
    point = frame.toLocal(point);
  }
  return {frame, std::move(points)};
}

/// A box that cuts none of them. They are discs if they lie in a plane, unless they are atoms.
UncutDomain uncutDomainOfBalls(Box<3> bounds, const Data& seeds, const SeedSettings& settings) {
  const std::vector<Point> centres = pointsOf(seeds, "the seeds");
  const std::vector<double> weights = weightsOf(seeds.pointArrays, count(centres), settings);
  bounds.extend(boundsOf(centres));
  const bool areDiscs = flatAxesOf(bounds).size() == 1 && !seeds.pointArrays.has("element") &&
                        !seeds.pointArrays.has("species");
  const int flatAxis = areDiscs ? flatAxisOf(bounds) : -1;
  const double largest =
      std::pow(*std::max_element(weights.begin(), weights.end()), 1 / settings.radiusExponent);
  if (largest == 0) {
    throw InputError("All radii are 0, and so is `ProbeRadius`. Raise one of them.");
  }
  for (int axis = 0; axis < 3; ++axis) {
    bounds.min()[axis] -= axis == flatAxis ? 0 : 1.25 * largest;
    bounds.max()[axis] += axis == flatAxis ? 0 : 1.25 * largest;
  }
  UncutDomain uncut = uncutDomainAlong(Eigen::Matrix3d::Identity(), flatAxis, cornersOf(bounds));
  uncut.isGuessed = true;
  return uncut;
}

UncutDomain uncutDomainOfSeeds(const DataByRole& inputs, const Request& request) {
  // A dump that says that no axis repeats has its box all the same.
  const bool hasOwnBox =
      request.isPeriodic() ||
      (request.followsFile && !isAResult(*inputs.points) && inputs.points->fields.has("Periodic"));
  for (const Cloud& cloud : {inputs.points, inputs.seeds}) {
    if (const std::optional<SeedBox> box = hasOwnBox && cloud != nullptr
                                               ? SeedBox::of(*cloud, inputs.holdersOf(cloud))
                                               : std::nullopt) {
      UncutDomain uncut = uncutDomainAlong(box->axes, flatAxisOf(box->bounds), cornersOf(*box));
      uncut.isTilted = !box->tilt.isZero(0);
      return uncut;
    }
  }
  // The shape of a whole image, or of points, is their hull.
  if (request.followsFile && inputs.domain != nullptr) {
    return uncutDomainOfShape(*inputs.domain, "`Domain`");
  }
  const Ranks& holders = inputs.holdersOf(inputs.points);
  const std::vector<std::int64_t> starts = holders.startsOfRuns(pointCountOf(*inputs.points));
  const Box<3> bounds =
      boundsOfAll(boundsOf(pointsOf(*inputs.points, "the input", starts[holders.own()])), holders);
  if (request.seeds.probeRadius && inputs.seedsArePlaced) {
    return uncutDomainOfBalls(bounds, *inputs.seeds, request.seeds);
  }
  if (flatAxesOf(bounds).size() <= 1) {
    UncutDomain uncut = uncutDomainAlong(Eigen::Matrix3d::Identity(), flatAxisOf(bounds),
                                         cornersOf(grownByHalfTheSpacing(bounds, starts.back())));
    uncut.isGuessed = true;
    return uncut;
  }
  if (inputs.domain == nullptr) {
    throw InputError(
        inputs.seedsArePlaced
            ? "The input's points lie on one line, so their bounding box is not 2D or 3D. "
            : "The table has no columns that are known to hold coordinates. If it has some, name "
              "them in `CoordinateColumns`. If it has only sizes, it gives no domain. ",
        "Set `DomainMode` to Bounds, or give a `Domain`.");
  }
  return uncutDomainOfShape(*inputs.domain, "`Domain`");
}

} // namespace

void UncutDomain::stretch(const Point& ratios) {
  frame.stretch(ratios);
  for (Point& point : points) {
    point.array() /= Eigen::Array3d(frame.unitOf(0), frame.unitOf(1), frame.unitOf(2));
  }
}

UncutDomain uncutDomainOfPoints(std::vector<Point> points, bool mayBeTilted, const char* name) {
  const Box<3> bounds = boundsOf(points);
  if (points.empty() || flatAxesOf(bounds).size() > 1) {
    throw InputError("The points of ", name, " lie on one line, so they enclose no domain. Give a ",
                     "2D or 3D shape, or set `DomainMode` to Bounds.");
  }
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  int flatAxis = flatAxisOf(bounds);
  if (flatAxis < 0 && mayBeTilted) {
    // A tilted plane is flat only to the precision of its points, which is often single.
    const Eigen::Matrix3d principal = principalAxesOf(points);
    std::vector<Point> aligned = points;
    for (Point& point : aligned) {
      point = principal.transpose() * point;
    }
    if (isNearlyFlat(boundsOf(aligned))) {
      axes = principal;
      flatAxis = 2;
      points = std::move(aligned);
    }
  }
  return uncutDomainAlong(axes, flatAxis, std::move(points));
}

UncutDomain uncutDomainOnImage(std::vector<Point> points, const ImageGeometry& image) {
  for (Point& point : points) {
    point = image.axes.transpose() * point;
  }
  // A 2D image keeps its own plane.
  Box<3> bounds = boundsOf(points);
  if (const int flat = image.flatAxis; flat >= 0) {
    bounds.min()[flat] = bounds.max()[flat] = image.bounds.min()[flat];
  }
  UncutDomain uncut{Frame(image.axes, bounds, image.flatAxis), {}};
  for (const Point& point : points) {
    uncut.points.push_back(uncut.frame.fromAligned(point));
  }
  return uncut;
}

UncutDomain uncutDomainOf(const DataByRole& inputs, const Request& request,
                          bool inputGivesDensity) {
  const Data* image = inputs.image ? &inputs.image->whole : nullptr;
  if (request.DomainMode == DomainModes::Bounds) {
    const SeedBox box = boxAskedFor(request);
    UncutDomain uncut =
        !inputGivesDensity ? uncutDomainAlong(box.axes, flatAxisOf(box.bounds), cornersOf(box))
        : image != nullptr ? uncutDomainOnImage(cornersOf(box), ImageGeometry(*image))
                           : uncutDomainOnMesh(cornersOf(box), *inputs.shape);
    uncut.isTilted = !box.tilt.isZero(0);
    return uncut;
  }
  if (image != nullptr) {
    const ImageGeometry geometry(*image);
    return uncutDomainAlong(geometry.axes, geometry.flatAxis, cornersOf(geometry.bounds));
  }
  return inputs.points != nullptr ? uncutDomainOfSeeds(inputs, request)
                                  : uncutDomainOfShape(*inputs.shape, "the input");
}

} // namespace powercells
