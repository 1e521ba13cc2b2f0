#include "problem/FrictionInput.h"

#include "data/BoundingBoxes.h"
#include "medium/travel/TravelMedium.h"
#include "problem/CostInput.h"
#include "problem/FieldInput.h"
#include "support/Memory.h"

namespace powercells {
namespace {

/// A coarser map has its pixels split, so that times err by less than a thousandth or so.
constexpr double fewestPixels = 1 << 16;

SampleGrid samplesOfFriction(const Request& request, const DataByRole& inputs,
                             const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  const std::vector<const Data*> images = dataSetsOf(request.frictionInput);
  const auto isNoImage = [](const Data* block) { return block->kind != Data::Kind::Image; };
  if (ranks.isTrueOnAny(std::any_of(images.begin(), images.end(), isNoImage)) ||
      ranks.sumOf(count(images)) == 0) {
    throw InputError(
        "`Friction` is not an image. Give a raster, or apply Resample To Image first.");
  }
  if (const auto own = CoordinateSystem::of(request.frictionInput, {}, ranks);
      own.isKnown() && inputs.coordinateSystem.isKnown() &&
      !own.placesAsDoes(inputs.coordinateSystem,
                        cornersOfImage(ImagePieces(images, ranks).whole)[0], request.context)) {
    throw InputError(
        "`Friction` is in another coordinate system than `Input`, and its values are "
        "for its own unit of length. Bring one into that of the other, as with gdalwarp.");
  }
  const std::optional<DensitySource> source =
      findDensity(ImagePieces(images, ranks),
                  {Reading::Plain, "`FrictionArray`", request.FrictionArray}, ranks);
  if (!source || !source->hasValues) {
    throw InputError(
        "`Friction` has no array of numbers. Give it the time to cross a unit of length.");
  }
  DensitySource values = *source;
  for (DensityArray& array : values.arrays) {
    array.hasPalette = false;
  }
  return gridOf(values, "a `Friction`", execution);
}

/// A grid of samples, seen along the axes of a frame in 2D.
class FrictionMap {
public:
  FrictionMap(SampleGrid grid, const Frame& frame) : grid_(std::move(grid)) {
    const Eigen::Matrix3d turn = frame.localAxes().transpose() * grid_.axes;
    const Point corner = frame.toLocal(grid_.axes * grid_.origin);
    const Eigen::Vector3i strides(1, grid_.samples[0], grid_.samples[0] * grid_.samples[1]);
    for (int axis = 0; axis < 2; ++axis) {
      int own = 0;
      const bool isAlong = turn.row(axis).cwiseAbs().maxCoeff(&own) > 1 - 1e-12;
      if (!isAlong || grid_.spacing[own] == 0 || grid_.spacing.minCoeff() > 0) {
        throw InputError("`Friction` is not a flat map along the axes of `Input`. Give it the same "
                         "axes with Resample To Image.");
      }
      pixels_[axis] = grid_.samples[own] - (grid_.isPointData ? 1 : 0);
      spacing_[axis] = grid_.spacing[own];
      const bool isBackward = turn(axis, own) < 0;
      origin_[axis] = corner[axis] - (isBackward ? pixels_[axis] * spacing_[axis] : 0);
      strides_[axis] = isBackward ? -strides[own] : strides[own];
      first_ += isBackward ? (grid_.samples[own] - 1) * strides[own] : 0;
    }
  }

  Box<2> bounds() const {
    return {origin_, origin_ + spacing_.cwiseProduct(pixels_.cast<double>())};
  }
  const Vector<2>& spacing() const { return spacing_; }

  void turnTowards(double longitude) {
    origin_.x() += 360 * std::round((longitude - bounds().center().x()) / 360);
  }

  /// Point data is interpolated.
  double at(const Vector<2>& place) const {
    const Vector<2> point = (place - origin_).cwiseQuotient(spacing_).cwiseMax(0);
    const Pixel pixel = point.cast<int>().cwiseMin(pixels_ - Pixel::Ones());
    const double* own = &grid_.values[first_ + pixel.dot(strides_)];
    if (!grid_.isPointData) {
      return *own;
    }
    const Vector<2> shares = (point - pixel.cast<double>()).cwiseMin(1);
    const std::array corners{own[0], own[strides_.x()], own[strides_.y()], own[strides_.sum()]};
    const double least = *std::min_element(corners.begin(), corners.end());
    const double below = corners[0] + shares.x() * (corners[1] - corners[0]);
    const double above = corners[2] + shares.x() * (corners[3] - corners[2]);
    return least <= 0 ? least : below + shares.y() * (above - below);
  }

private:
  SampleGrid grid_;
  Pixel pixels_;
  Pixel strides_;
  int first_ = 0;
  Vector<2> origin_;
  Vector<2> spacing_;
};

Terrain terrainOf(FrictionMap map, Solid<2> outline, const Metric& metric, const Frame& frame,
                  const Execution& execution) {
  const Box<2> bounds = outline.bounds();
  if (metric.isOnGlobe()) {
    map.turnTowards(bounds.center().x());
  }
  const Vector<2> slack = 1e-3 * map.spacing().cwiseMin(bounds.sizes());
  if (!map.bounds().contains(Box<2>(bounds.min() + slack, bounds.max() - slack))) {
    const auto inWorld = [&](const Box<2>& box) {
      return textOf(Box<3>(frame.toWorld<2>(box.min())).extend(frame.toWorld<2>(box.max())));
    };
    throw InputError("`Friction` spans ", inWorld(map.bounds()),
                     ", and so does not cover the domain, which spans ", inWorld(bounds),
                     ". Give a larger map, or a smaller `Domain`.");
  }
  const Eigen::Array2d splits =
      (map.spacing().array() / std::sqrt(bounds.volume() / fewestPixels) - 1e-6).ceil();
  Image<2> image;
  image.spacing = map.spacing().array() / splits;
  const auto linesTo = [&](const Vector<2>& place) -> Eigen::Array2d {
    return (place - map.bounds().min()).array() / image.spacing.array();
  };
  const Eigen::Array2d first = (linesTo(bounds.min()) + 1e-8).floor();
  const Eigen::Array2d sizes = ((linesTo(bounds.max()) - 1e-8).ceil() - first).max(1);
  if (sizes.maxCoeff() > Terrain::longestSide || sizes.prod() > 5e8) {
    throw InputError("`Friction` has ", sizes[0], " by ", sizes[1],
                     " pixels in the domain, and the limit is ", Terrain::longestSide,
                     " along a side and 5e8 in all. Use a coarser map.");
  }
  requireMemory(150 * sizes.prod(), execution.ranksOnHost(),
                text("travel times on ", sizes.prod(), " pixels"),
                "Use a coarser map of `Friction`.");
  image.origin = map.bounds().min().array() + first * image.spacing.array();
  image.voxels = sizes.cast<int>();
  image.values.resize(image.voxels.prod());
  execution.forEach(image.voxels.y(), 16, [&](int row) {
    for (int k = 0; k < image.voxels.x(); ++k) {
      image.values[k + std::size_t(image.voxels.x()) * row] =
          map.at(image.fromGrid({k + 0.5, row + 0.5}));
    }
  });
  return {image, std::move(outline), metric, static_cast<int>(std::min(splits.maxCoeff(), 4.0)),
          execution};
}

/// A descent moves its own seeds to open ground, and tells of fixed ones that serve no mass.
void checkSeedsOn(const Terrain& terrain, const Request& request, const DataByRole& inputs,
                  const Frame& frame, Warnings& warnings) {
  for (const auto& [cloud, name] :
       {std::pair(inputs.seedsArePlaced ? inputs.seeds : nullptr, "seed"),
        {request.prescribesMasses ? inputs.fixedSeeds : nullptr, "fixed seed"}}) {
    std::vector<Id> rows;
    for (Id row = 0; cloud && !request.removesCells && row < pointCountOf(*cloud); ++row) {
      const Vector<2> place = frame.toLocal(pointOf(*cloud, row)).head<2>();
      rows.insert(rows.end(), !place.allFinite() || terrain.startOf(place) ? 0 : 1, row);
    }
    if (rows.empty()) {
      continue;
    }
    const std::string cause = text(
        rows.size(), ' ', name, rows.size() == 1 ? " stands" : "s stand",
        " outside the domain or where `Friction` has no value, and can serve no one (the first "
        "is in row ",
        rows[0], "). Move each to ground that can be crossed.");
    if (request.prescribesMasses) {
      throw InputError(cause.c_str());
    }
    warnings.push_back(cause);
  }
}

} // namespace

std::shared_ptr<const OutputMedium<2>> withFriction(std::shared_ptr<const OutputMedium<2>> flat,
                                                    const Metric& metric, const Request& request,
                                                    const DataByRole& inputs, const Frame& frame,
                                                    Warnings& warnings,
                                                    const Execution& execution) {
  const Domain<2>& domain = flat->domain();
  const Solid<2>* shape = flat->contents().solid;
  Terrain terrain = terrainOf(
      {samplesOfFriction(request, inputs, execution), frame},
      shape != nullptr ? *shape : Solid<2>({domain.cornerPositions(), domain.facets()}, execution),
      metric, frame, execution);
  const double time = terrain.usualFriction() * metric.unit() * domain.bounds().diagonal().norm();
  if (std::abs(metric.exponent() * std::log10(time)) > 90) {
    throw InputError(
        "It takes about ", time,
        " to cross the domain, and the power of that by the "
        "`DistanceExponent` is beyond the range of weights. Give `Friction` in other units.");
  }
  checkSeedsOn(terrain, request, inputs, frame, warnings);
  Fingerprint unused;
  const bool fitsMasses =
      request.limits.exist() || request.prescribesMasses ||
      (request.removesCells &&
       !readCostShape(request, inputs, frame, *flat, unused, execution).isConcave());
  return travelMedium(std::move(flat), std::move(terrain), fitsMasses, execution);
}

} // namespace powercells
