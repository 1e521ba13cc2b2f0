#include "curved/tensors/TensorSites.h"

#include "support/Error.h"

#include <Eigen/LU>

namespace powercells {
namespace {

std::vector<int> indicesUpTo(int size) {
  std::vector<int> all(size);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// No less than the least power anywhere in a box. A power is greatest at a corner.
template <int D>
double boundOfLeastPower(const Box<D>& box, const TensorSites<D>& sites,
                         const std::vector<int>& among, int halvings) {
  const std::vector<int> rivals = rivalsIn(box, sites, among);
  double bound = -infinity;
  if (halvings == 0 || rivals.size() == 1) {
    const TensorSite<D>& leader = sites[leaderAt<D>(sites, rivals, box.center())];
    for (int corner = 0; corner < 1 << D; ++corner) {
      bound = std::max(bound, leader.powerAt(box.corner(typename Box<D>::CornerType(corner))));
    }
    return bound;
  }
  int axis = 0;
  box.sizes().maxCoeff(&axis);
  for (int side = 0; side < 2; ++side) {
    Box<D> half = box;
    (side == 0 ? half.max() : half.min())[axis] = box.center()[axis];
    bound = std::max(bound, boundOfLeastPower(half, sites, rivals, halvings - 1));
  }
  return bound;
}

} // namespace

template <int D>
std::vector<int> rivalsIn(const Box<D>& box, const TensorSites<D>& sites,
                          const std::vector<int>& among, double margin) {
  const int leader = leaderAt<D>(sites, among, box.center());
  std::vector<int> rivals;
  rivals.reserve(among.size());
  for (const int k : among) {
    const auto [value, linear, quadratic] = excessIn(box, sites[k], sites[leader]);
    const double least = value - (1 + 1e-9) * (linear + quadratic);
    if (least < margin || (least == margin && k <= leader)) {
      rivals.push_back(k);
    }
  }
  return rivals;
}

template <int D>
TensorSites<D> withPeriodicCopies(TensorSites<D> sites, const Tile<D>& tile, const Box<D>& region) {
  if (tile.periods().isZero(0)) {
    return sites;
  }
  for (TensorSite<D>& site : sites) {
    site.place = tile.wrap(site.place);
  }
  // Copies only lower the least power, so each site wins only within one of its ellipsoids.
  const double bound = boundOfLeastPower(region, sites, indicesUpTo(count(sites)),
                                         D + static_cast<int>(std::log2(count(sites))));
  const Tensor<D> toShares = tile.edges().inverse();
  TensorSites<D> all;
  for (const TensorSite<D>& site : sites) {
    const Vector<D> shares = tile.plainSharesOf(site.place);
    const Vector<D> reach = ((toShares * site.tensor.inverse() * toShares.transpose()).diagonal() *
                             std::max(bound + site.weight, 0.0))
                                .cwiseSqrt();
    ShiftRange<D> range;
    double copies = 1;
    for (int axis = 0; axis < D; ++axis) {
      const double own = tile.periodic()[axis] ? std::min(reach[axis], 1e7) : 0;
      range.lowest[axis] = own > 0 ? static_cast<int>(std::ceil(-shares[axis] - own)) : 0;
      range.highest[axis] = own > 0 ? static_cast<int>(std::floor(1 - shares[axis] + own)) : 0;
      copies *= 2 * own + 1;
    }
    if (copies + count(all) > 1e5 + 100.0 * count(sites)) {
      throw InputError("Some tensors are so uneven that their cells may wind round the period many "
                       "times. Make them rounder, or turn off `Periodic`.");
    }
    range.forEach(
        [&](const Shift<D>& shift) { all.emplace_back(site).place += tile.translationBy(shift); });
  }
  return all;
}

template <int D>
PointGroups<D>::PointGroups(const std::vector<Vector<D>>& points, const Execution& execution)
    : points_(points), tree_(
                           count(points), [&](int k) { return Box<D>(points[k]); }, execution) {}

template <int D>
template <typename Take>
void PointGroups<D>::descend(int node, int most, bool mayStop, const TensorSites<D>& sites,
                             const std::vector<int>& among, double margin, const Take& take) const {
  const auto& [bounds, begin, end, halves] = tree_.nodes()[node];
  const std::vector<int> rivals = rivalsIn(bounds, sites, among, margin);
  if (end - begin <= most || (mayStop && rivals.size() == 1)) {
    return take(node, rivals);
  }
  descend(halves, most, mayStop, sites, rivals, margin, take);
  descend(halves + 1, most, mayStop, sites, rivals, margin, take);
}

template <int D>
void PointGroups<D>::forEachGroup(const TensorSites<D>& sites, double margin, const Visit& visit,
                                  const std::function<void(const Block&)>& finish,
                                  const Execution& execution) const {
  std::vector<std::pair<int, std::vector<int>>> tops;
  if (!points_.empty()) {
    descend(0, pointsPerBlock, false, sites, indicesUpTo(count(sites)), margin,
            [&](int node, const std::vector<int>& rivals) { tops.emplace_back(node, rivals); });
  }
  execution.forEachBlock(count(tops), 1, [&](const Block& block) {
    descend(tops[block.index].first, 32, true, sites, tops[block.index].second, margin,
            [&](int node, const std::vector<int>& rivals) {
              const auto& own = tree_.nodes()[node];
              visit({block.index, own.begin, own.end, block.worker}, rivals);
            });
    finish ? finish(block) : void();
  });
}

template <int D>
std::vector<int> PointGroups<D>::winners(const TensorSites<D>& sites,
                                         const Execution& execution) const {
  std::vector<int> found(points_.size());
  const auto visit = [&](const Block& run, const std::vector<int>& rivals) {
    for (int at = run.begin; at < run.end; ++at) {
      found[order()[at]] = leaderAt(sites, rivals, points_[order()[at]]);
    }
  };
  forEachGroup(sites, 0, visit, {}, execution);
  return found;
}

POWERCELLS_INSTANTIATE(rivalsIn);
POWERCELLS_INSTANTIATE(withPeriodicCopies);
template class PointGroups<2>;
template class PointGroups<3>;

} // namespace powercells
