#include "shape/Solid.h"

#include "geometry/SimplexIntegrals.h"
#include "support/CompensatedSum.h"

#include <numeric>

namespace powercells {

template <int D>
Solid<D>::Solid(Facets<D> boundary, const Execution& execution)
    : tree_(std::move(boundary), execution) {
  CompensatedSum volume;
  for (const int facet : tree_.boxes().order()) {
    volume += coneVolume<D>(bounds().center(), tree_.facets().cornersOf(facet));
  }
  volume_ = volume.value();
}

template <int D>
std::vector<Vector<D>> Solid<D>::sample(int pointCount, const Random& random,
                                        const Execution& execution) const {
  if (volume_ < 0.003 * bounds().volume()) {
    return drawOnChords(pointCount, random, execution);
  }
  std::vector<Vector<D>> points(pointCount);
  execution.forEach(pointCount, 1 << 8, [&](int index) {
    Random own = random.fork(index);
    do {
      const Vector<D> fractions = Vector<D>::NullaryExpr([&own] { return own.uniform(); });
      points[index] = bounds().min() + fractions.cwiseProduct(bounds().sizes());
    } while (!contains(points[index]));
  });
  return points;
}

/// Rays along x enter the solid evenly over its shadow. Of many such chords, a point takes one by
/// its length.
template <int D>
std::vector<Vector<D>> Solid<D>::drawOnChords(int pointCount, const Random& random,
                                              const Execution& execution) const {
  const auto choose = [](const std::vector<double>& running, Random& own) {
    return static_cast<int>(
        std::upper_bound(running.begin(), running.end() - 1, own.uniform() * running.back()) -
        running.begin());
  };
  const std::vector<int>& order = tree_.boxes().order();
  std::vector<double> shadows(order.size());
  std::transform(order.begin(), order.end(), shadows.begin(), [&](int facet) {
    return std::max(0.0, -areaVectorOf(boundary().cornersOf(facet))[0]);
  });
  std::partial_sum(shadows.begin(), shadows.end(), shadows.begin());

  const int chordCount = 4096 + 8 * std::min(pointCount, 1 << 21);
  std::vector<Vector<D>> starts(chordCount);
  std::vector<double> lengths(chordCount);
  execution.forEach(chordCount, 1 << 10, [&](int k) {
    Random own = random.fork(-1).fork(k);
    const int facet = order[choose(shadows, own)];
    starts[k] = pointAt<D, D>(anyShares<D>(own), boundary().cornersOf(facet));
    const auto hits = tree_.castRay(starts[k], 0, facet);
    lengths[k] = hits.count > 0 ? hits.distance : 0;
  });
  std::vector<double> running(chordCount);
  std::partial_sum(lengths.begin(), lengths.end(), running.begin());
  std::vector<Vector<D>> points(pointCount);
  execution.forEach(pointCount, 1 << 12, [&](int index) {
    Random own = random.fork(index);
    const int chord = choose(running, own);
    points[index] = starts[chord] + own.uniform() * lengths[chord] * Vector<D>::Unit(0);
  });
  return points;
}

template class Solid<2>;
template class Solid<3>;

} // namespace powercells
