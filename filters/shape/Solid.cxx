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
  const double wanted = std::min(512.0 * tree_.facets().size(), 4e6);
  const double side = std::pow(bounds().volume() / wanted, 1.0 / D);
  voxelCounts_ =
      (bounds().sizes().array() / std::max(side, 1e-300)).min(1000).max(1).template cast<int>();
  sides_ = std::make_shared<std::vector<std::atomic<Side>>>(voxelCounts_.prod());
}

template <int D>
bool Solid<D>::mayMeetBoundary(const Box<D>& box) const {
  bool meets = false;
  tree_.boxes().forEachWhere(
      [&](const Box<D>& node) { return !meets && node.intersects(box); },
      [&](int facet) {
        const Facet<D> corners = boundary().cornersOf(facet);
        const Vector<D> normal = areaVectorOf(corners);
        const Box<D> own = boundary().boundsOf(facet);
        // The normal of a sliver is mostly rounding.
        const double noise = 64 * epsilon * std::pow(own.sizes().sum() + box.sizes().sum(), D);
        meets =
            meets || (own.intersects(box) && std::abs(normal.dot(box.center() - corners[0])) <=
                                                 normal.cwiseAbs().dot(box.sizes()) / 2 + noise);
      });
  return meets;
}

template <int D>
bool Solid<D>::contains(const Vector<D>& point) const {
  const auto isOdd = [&] { return tree_.castRay(point, 0).count % 2 == 1; };
  using Steps = Eigen::Array<double, D, 1>;
  const Steps spacing = bounds().sizes().array() / voxelCounts_.template cast<double>();
  const Steps voxel = ((point - bounds().min()).array() / spacing).floor();
  if (!((voxel >= 0) && (voxel < voxelCounts_.template cast<double>())).all()) {
    return isOdd();
  }
  int index = 0;
  for (int axis = 0; axis < D; ++axis) {
    index = index * voxelCounts_[axis] + static_cast<int>(voxel[axis]);
  }
  Side side = (*sides_)[index].load(std::memory_order_relaxed);
  if (side == Side::Unknown) {
    const Steps centre = bounds().min().array() + (voxel + 0.5) * spacing;
    const Steps half = 0.501 * spacing + 8 * epsilon * centre.abs();
    side = mayMeetBoundary({centre - half, centre + half}) ? Side::Both
           : isOdd()                                       ? Side::Inside
                                                           : Side::Outside;
    (*sides_)[index].store(side, std::memory_order_relaxed);
  }
  return side == Side::Both ? isOdd() : side == Side::Inside;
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
