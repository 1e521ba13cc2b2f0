#include "density/points/PointDensity.h"

#include <algorithm>

namespace powercells {

template <int D>
PointDensity<D>::PointDensity(PointMasses<D> points, const Domain<D>& domain)
    : Density<D>(domain), points_(std::move(points)), space_(domain) {
  if (const int size = count(points_.points()); size > 0) {
    addLevelsOf(0, std::clamp(static_cast<int>(std::sqrt(size)), 8, 512));
  }
}

template <int D>
void PointDensity<D>::addLevelsOf(int node, int grain) {
  const auto& [bounds, begin, end, halves] = points_.tree().nodes()[node];
  if (end - begin > grain) {
    addLevelsOf(halves, grain);
    addLevelsOf(halves + 1, grain);
    return;
  }
  double mass = 0;
  for (int k = begin; k < end; ++k) {
    mass += points_.points()[k].mass;
  }
  // A few points span less than the space that they stand for, and may lie in a row.
  const double widening = (end - begin + 1.0) / std::max(end - begin - 1.0, 1.0);
  const double spanned = (widening * bounds.sizes().cwiseMax(bounds.sizes().maxCoeff() / 4)).prod();
  const double volume = spanned > 0 ? std::min(spanned, space_.totalMass()) : space_.totalMass();
  levels_.push_back({mass / volume, volume});
  levelEnds_.push_back(end);
}

template <int D>
void PointDensity<D>::integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                                const Execution& execution) const {
  space_.integrate(diagram, moments, execution);
  std::vector<Claimant<D>> claimants;
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    if (const int i = diagram.generatorOf(cell); i >= 0 && moments.cells[i].volume > 0) {
      const Generator<D>& generator = diagram.sites().point(diagram.siteOf(cell));
      claimants.push_back({generator.position, generator.weight, 0, i});
    }
  }
  std::sort(claimants.begin(), claimants.end(),
            [](const auto& a, const auto& b) { return a.generator < b.generator; });
  const std::vector<Moments<D>> masses = points_.divideAmong(
      withCopies(claimants, diagram.domain()), diagram.generatorCount(), execution);
  for (int i = 0; i < diagram.generatorCount(); ++i) {
    moments.cells[i] = {moments.cells[i].moments(), masses[i]};
    moments.transportNoise += 16 * epsilon * masses[i].second;
  }
}

template <int D>
FaceIntegrals<D> PointDensity<D>::integrateFaces(const PowerDiagram<D>& diagram,
                                                 const FaceOptions& options,
                                                 const Execution& execution) const {
  FaceIntegrals<D> integrals = space_.integrateFaces(diagram, options, execution);
  std::fill(integrals.masses.begin(), integrals.masses.end(), 0);
  std::fill(integrals.moments.begin(), integrals.moments.end(), FaceMoments<D>::Zero());
  return integrals;
}

template <int D>
std::vector<Moments<D>> PointDensity<D>::integrateInside(const Regions<D>& regions,
                                                         const Execution& execution) const {
  const auto measure = [&](int /*worker*/, const Region<D>& region) {
    const FacetTree<D> boundary = boundaryOf(region);
    const Box<D> bounds = region.bounds();
    Moments<D> sum;
    points_.tree().forEachRunWhere([&](const Box<D>& node) { return node.intersects(bounds); },
                                   [&](int begin, int end) {
                                     for (int k = begin; k < end; ++k) {
                                       const Lump<D>& point = points_.points()[k];
                                       if (boundary.castRay(point.centre, 0).count % 2 == 1) {
                                         sum += point.about(region.about);
                                       }
                                     }
                                   });
    return sum;
  };
  return regions.measured(measure, execution);
}

/// The points with the earliest of some exponential times (Efraimidis and Spirakis 2006).
template <int D>
std::vector<Vector<D>> PointDensity<D>::sample(int pointCount, double exponent,
                                               const Random& random,
                                               const Execution& execution) const {
  const std::vector<Lump<D>>& points = points_.points();
  std::vector<std::pair<double, int>> times(points.size());
  execution.forEach(count(levels_), 64, [&](int level) {
    const double sparseness = std::pow(levels_[level].density, 1 - exponent);
    Random own = random.fork(level);
    for (int k = level > 0 ? levelEnds_[level - 1] : 0; k < levelEnds_[level]; ++k) {
      times[k] = {-std::log(1 - own.uniform()) * sparseness / points[k].mass, k};
    }
  });
  const int taken = std::min(pointCount, count(points));
  std::partial_sort(times.begin(), times.begin() + taken, times.end());
  std::vector<Vector<D>> places;
  places.reserve(pointCount);
  for (int k = 0; k < taken; ++k) {
    places.push_back(points[times[k].second].centre);
  }
  const std::vector<Vector<D>> rest =
      space_.sample(pointCount - taken, 0, random.fork(-1), execution);
  places.insert(places.end(), rest.begin(), rest.end());
  return places;
}

template <int D>
void PointDensity<D>::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  fingerprint.addEach(
      count(points_.points()),
      [&](Fingerprint& item, int k) {
        const Lump<D>& point = points_.points()[k];
        item.add(point.centre[0], point.centre[1], point.centre[D - 1], point.mass);
      },
      execution);
}

template class PointDensity<2>;
template class PointDensity<3>;

} // namespace powercells
