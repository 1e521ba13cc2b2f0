#include "density/points/PointMasses.h"

#include "diagram/Rivals.h"
#include "diagram/Shift.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"

#include <algorithm>
#include <numeric>
#include <queue>

namespace powercells {

template <int D>
std::vector<Claimant<D>> withCopies(const std::vector<Claimant<D>>& claimants,
                                    const Domain<D>& domain) {
  const Tile<D>& tile = domain.tile();
  const Vector<D> reach = tile.reach() + tile.sharesIn(2 * domain.resolution());
  std::vector<Claimant<D>> all;
  for (const Claimant<D>& own : claimants) {
    const Vector<D> position = domain.wrap(own.position);
    const Vector<D> shares = tile.sharesOf(position);
    ShiftRange<D> meetingTheBox;
    for (int axis = 0; axis < D; ++axis) {
      if (domain.periodic()[axis]) {
        meetingTheBox.lowest[axis] = -static_cast<int>(std::floor(shares[axis] + reach[axis]));
        meetingTheBox.highest[axis] = -static_cast<int>(std::floor(shares[axis] - reach[axis]));
      }
    }
    meetingTheBox.forEach([&](const Shift<D>& shift) {
      all.push_back(
          {position + tile.translationBy(shift), own.weight, own.slack, own.generator, own.metric});
    });
  }
  return all;
}

template <int D>
PointMasses<D>::PointMasses(std::vector<Vector<D>> points, std::vector<double> masses,
                            const Execution& execution) {
  const std::vector<int> kept =
      execution.itemsWhere(count(points), 1 << 16, [&](int k) { return masses[k] > 0; });
  keepOnly(points, kept);
  keepOnly(masses, kept);
  if (points.empty()) {
    return;
  }
  unit_ = std::equal(masses.begin() + 1, masses.end(), masses.begin()) ? masses[0] : 0;
  const std::vector<int> indices = mergeEqualPoints(points);
  std::vector<double> merged(points.size());
  for (int k = 0; k < count(indices); ++k) {
    merged[indices[k]] += masses[k];
  }
  tree_ = BoxTree<D>(
      count(points), [&](int k) { return Box<D>(points[k]); }, execution);
  points_.reserve(points.size());
  for (const int k : tree_.order()) {
    points_.push_back({points[k], merged[k], 0});
  }
  sumNodes();

  const int largestPart = std::max(4096, count(points_) / 48);
  for (std::vector<int> open{0}; !open.empty();) {
    const int index = open.back();
    open.pop_back();
    if (const auto& node = tree_.nodes()[index]; node.end - node.begin > largestPart) {
      open.insert(open.end(), {node.halves + 1, node.halves});
    } else {
      parts_.push_back(index);
    }
  }
}

template <int D>
void PointMasses<D>::sumNodes() {
  lumps_.resize(tree_.nodes().size());
  for (int index = count(lumps_) - 1; index >= 0; --index) {
    const auto& node = tree_.nodes()[index];
    const Span<const Lump<D>> parts =
        node.halves != 0 ? Span<const Lump<D>>{&lumps_[node.halves], 2}
                         : Span<const Lump<D>>{&points_[node.begin], node.end - node.begin};
    Moments<D> sum;
    for (const Lump<D>& part : parts) {
      sum += part.about(parts[0].centre);
    }
    const Vector<D> step = sum.first / sum.mass;
    lumps_[index] = {parts[0].centre + step, sum.mass, std::max(sum.movedBy(step).second, 0.0)};
  }
}

template <int D>
std::vector<Lump<D>> PointMasses<D>::inLumps(int most) const {
  if (count(points_) <= most) {
    return points_;
  }
  std::vector<Lump<D>> lumps;
  std::priority_queue<std::pair<double, int>> widest;
  for (widest.emplace(0, 0); !widest.empty();) {
    const int index = widest.top().second;
    widest.pop();
    const auto& node = tree_.nodes()[index];
    if (count(lumps) + count(widest) >= most) {
      lumps.push_back(lumps_[index]);
    } else if (node.halves == 0) {
      lumps.insert(lumps.end(), points_.begin() + node.begin, points_.begin() + node.end);
    } else {
      widest.emplace(lumps_[node.halves].spread, node.halves);
      widest.emplace(lumps_[node.halves + 1].spread, node.halves + 1);
    }
  }
  return lumps;
}

template <int D>
PointMasses<D>::Walk::Walk(const PointMasses& points, int part, const std::vector<Claimant<D>>& all)
    : owner_(points), root_(points.parts_[part]), rivals_(all.size()) {
  std::iota(rivals_.begin(), rivals_.end(), 0);
  narrow(points.tree_.nodes()[root_].bounds, all, 0, count(all));
  for (int k = count(all); k < count(rivals_); ++k) {
    claimants_.push_back(all[rivals_[k]]);
  }
  rivals_.resize(claimants_.size());
}

template <int D>
void PointMasses<D>::Walk::narrowByDistance(const Box<D>& bounds,
                                            const std::vector<Claimant<D>>& among, int begin,
                                            int end) {
  const Metric& metric = *among[0].metric;
  const auto powerOf = [&](const Claimant<D>& own, double side) {
    const double distance = metric.stepBetween<D>(own.position, bounds.center()).norm();
    const double radius = 0.501 * metric.unit() * bounds.diagonal().norm() + 1e-12 * distance;
    return metric.costOf(std::max(distance + side * radius, 0.0)) - own.weight + side * own.slack;
  };
  double bar = infinity;
  for (int k = begin; k < end; ++k) {
    bar = std::min(bar, powerOf(among[rivals_[k]], +1));
  }
  for (int k = begin; k < end; ++k) {
    if (const int index = rivals_[k]; !(powerOf(among[index], -1) > bar)) {
      rivals_.push_back(index);
    }
  }
}

/// The difference of two powers is linear, so it is least at a corner.
template <int D>
void PointMasses<D>::Walk::narrow(const Box<D>& bounds, const std::vector<Claimant<D>>& among,
                                  int begin, int end) {
  if (among[0].metric != nullptr) {
    return narrowByDistance(bounds, among, begin, end);
  }
  const Vector<D> centre = bounds.center();
  const Vector<D> sizes = bounds.sizes();
  const auto rivalAt = [&](int k) {
    const Claimant<D>& own = among[rivals_[begin + k]];
    return Rival<D>{centre - own.position, own.weight, own.slack};
  };
  const auto leastExcess = [&](const Vector<D>& step, const Vector<D>& lead) {
    return step.squaredNorm() - (step - lead).cwiseAbs().dot(sizes);
  };
  filterRivals<D>(bounds, 0, end - begin, rivalAt, leastExcess,
                  [&](int k) { rivals_.push_back(int{rivals_[begin + k]}); });
}

template <int D>
std::vector<Moments<D>> PointMasses<D>::divideAmong(const std::vector<Claimant<D>>& claimants,
                                                    int generatorCount,
                                                    const Execution& execution) const {
  std::vector<std::vector<std::pair<int, Moments<D>>>> shares(claimants.empty() ? 0 : partCount());
  execution.forEach(count(shares), 1, [&](int part) {
    Walk walk(*this, part, claimants);
    const std::vector<Claimant<D>>& own = walk.claimants();
    std::vector<std::pair<int, Moments<D>>> sums;
    sums.reserve(own.size());
    for (const Claimant<D>& claimant : own) {
      sums.emplace_back(claimant.generator, Moments<D>());
    }
    walk.forEachLump(1, [&](const Lump<D>& lump, Span<const int> rivals) {
      int winner = rivals[0];
      double least = infinity;
      for (const int k : rivals) {
        const double power = own[k].powerAt(lump.centre);
        winner = power < least ? k : winner;
        least = std::min(least, power);
      }
      sums[winner].second += lump.about(own[winner].position);
    });
    shares[part] = std::move(sums);
  });
  std::vector<Moments<D>> moments(generatorCount);
  for (const auto& [generator, share] : joined(shares)) {
    moments[generator] += share;
  }
  return moments;
}

POWERCELLS_INSTANTIATE(withCopies);
template class PointMasses<2>;
template class PointMasses<3>;

} // namespace powercells
