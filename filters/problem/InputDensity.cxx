#include "problem/InputDensity.h"

#include "density/ImageDensity.h"
#include "density/RepeatedDensity.h"
#include "density/UniformDensity.h"
#include "density/mesh/MeshDensity.h"
#include "density/points/PointDensity.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "support/Error.h"

namespace powercells {

template <int D>
InputDensity<D>::InputDensity(const std::optional<DensitySource>& source,
                              const std::optional<InputMesh>& cells,
                              const std::optional<PointValues>& loose,
                              const DensitySettings& settings, const Frame& frame,
                              Warnings& warnings, const Execution& execution)
    : warnings_(warnings), isTheMass_(settings.reading == Reading::Density) {
  if (loose) {
    points_ = {{}, loose->values};
    double farthestOff = 0;
    Box<D> bounds;
    for (const Point& point : loose->points) {
      const Point local = frame.toLocal(point);
      bounds.extend(points_->places.emplace_back(local.head<D>()));
      farthestOff = std::max(farthestOff, D == 2 ? std::abs(local.z()) : 0);
    }
    if (isTheMass_ && farthestOff > 0.01 * bounds.diagonal().norm()) {
      warnings.push_back(
          text("The problem is 2D, so points up to ", farthestOff,
               " from its plane are projected on it. For 3D, give a domain that is not flat."));
    }
    title = loose->title;
  } else if (source) {
    image = readImage<D>(*source, settings, frame, warnings, execution);
    title = source->title;
  } else if (cells && cells->dimension == D && !cells->densityTitle.empty()) {
    mesh = cells->template densityIn<D>(frame);
    title = cells->densityTitle;
  }
}

template <int D>
std::optional<Domain<D>> InputDensity<D>::hull(const Execution& execution) const {
  if (points_) {
    std::vector<Vector<D>> places = points_->places;
    keepOnly(places, execution.itemsWhere(count(places), 1 << 16,
                                          [&](int k) { return points_->masses[k] > 0; }));
    mergeEqualPoints(places);
    return places.empty() ? std::nullopt : Domain<D>::hullOf(places, execution);
  }
  if (!mesh) {
    return image ? hullOfSupport(*image, execution) : std::nullopt;
  }
  std::vector<bool> isUsed(mesh->points.size());
  std::vector<Vector<D>> points;
  for (const auto& simplex : mesh->simplices) {
    for (const int point : simplex) {
      if (!isUsed[point]) {
        isUsed[point] = true;
        points.push_back(mesh->points[point]);
      }
    }
  }
  points = execution.ranks().gather(std::move(points));
  mergeEqualPoints(points);
  return points.empty() ? std::nullopt : Domain<D>::hullOf(points, execution);
}

template <int D>
void InputDensity<D>::keepPointsWhere(const std::function<bool(const Vector<D>&)>& isInside,
                                      const Execution& execution) {
  if (!points_) {
    return;
  }
  std::vector<double>& masses = points_->masses;
  const int size = count(masses);
  const std::vector<int> outside = execution.itemsWhere(
      size, 1 << 12, [&](int k) { return masses[k] > 0 && !isInside(points_->places[k]); });
  double lost = 0;
  for (const int k : outside) {
    lost += std::exchange(masses[k], 0);
  }
  if (outside.empty() || !isTheMass_) {
    return;
  }
  if (*std::max_element(masses.begin(), masses.end()) == 0) {
    throw InputError("None of the input's ", size,
                     " points that have mass lies in the domain. Move it, "
                     "or check that both have the same units.");
  }
  warnings_.push_back(
      text(outside.size(), " of the ", size, " points ", outside.size() == 1 ? "lies" : "lie",
           " outside the domain, with a mass of ", lost, " that is left out (the first is in row ",
           outside[0], "). To count them, give a domain that holds them."));
}

template <int D>
std::unique_ptr<Density<D>> InputDensity<D>::on(const Domain<D>& domain,
                                                const std::vector<Wall<D>>& limits,
                                                const Execution& execution) {
  if (points_) {
    for (Vector<D>& place : points_->places) {
      place = domain.wrap(place);
    }
    const auto isBehind = [&](const Vector<D>& place, const Wall<D>& wall) {
      return wall.normal.dot(place) <= wall.offset + domain.resolution() * wall.normal.norm();
    };
    keepPointsWhere(
        [&](const Vector<D>& place) {
          return std::all_of(domain.walls().begin(), domain.walls().end(),
                             [&](const Wall<D>& wall) { return isBehind(place, wall); });
        },
        execution);
    return std::make_unique<PointDensity<D>>(
        PointMasses<D>(std::move(points_->places), std::move(points_->masses), execution), domain);
  }
  if ((image || mesh) && domain.isPeriodic() && domain.tile().isTilted()) {
    return std::make_unique<RepeatedDensity<D>>(on(domain.withoutPeriodicity(), limits, execution),
                                                domain);
  }
  if (image) {
    return std::make_unique<ImageDensity<D>>(std::move(*image), domain, execution);
  }
  if (mesh) {
    return std::make_unique<MeshDensity<D>>(std::move(*mesh), domain, limits, execution);
  }
  return std::make_unique<UniformDensity<D>>(domain);
}

template struct InputDensity<2>;
template struct InputDensity<3>;

} // namespace powercells
