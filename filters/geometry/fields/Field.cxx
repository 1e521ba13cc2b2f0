#include "geometry/fields/Field.h"

#include <algorithm>
#include <queue>

namespace powercells {

void Field::index(const std::vector<Item>& items, const Execution& execution) {
  tree_ = BoxTree<3>(
      count(items), [&](int k) { return items[k].bounds; }, execution);
  ranges_.assign(tree_.nodes().size(), {infinity, -infinity});
  for (int k = count(ranges_) - 1; k >= 0; --k) {
    const auto widen = [&range = ranges_[k]](double lowest, double highest) {
      range = {std::min(range.first, lowest), std::max(range.second, highest)};
    };
    const BoxTree<3>::Node& node = tree_.nodes()[k];
    for (int half = 0; node.halves != 0 && half < 2; ++half) {
      widen(ranges_[node.halves + half].first, ranges_[node.halves + half].second);
    }
    for (int at = node.begin; node.halves == 0 && at < node.end; ++at) {
      widen(items[tree_.order()[at]].lowest, items[tree_.order()[at]].highest);
    }
  }
}

void Field::offerPlaces(const Vector<3>& centre, const Bound& bound, const double& toBeat,
                        const std::function<void(const Vector<3>&)>& offer) const {
  // On a smooth field very many parts may hold a place that is a little better.
  constexpr int mostLeaves = 16;
  const Vector<3> own = axes_.transpose() * centre;
  const std::function<void(const Vector<3>&)> offerOwn = [&](const Vector<3>& place) {
    offer(axes_ * place);
  };
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  open.emplace(-infinity, 0);
  for (int leaves = 0; !open.empty() && open.top().first < toBeat && leaves < mostLeaves;) {
    const BoxTree<3>::Node& node = tree_.nodes()[open.top().second];
    open.pop();
    for (int half = node.halves; node.halves != 0 && half < node.halves + 2; ++half) {
      const double least = bound(tree_.nodes()[half].bounds.squaredExteriorDistance(own),
                                 ranges_[half].first, ranges_[half].second);
      open.emplace(std::isnan(least) ? infinity : least, half);
    }
    for (int at = node.begin; node.halves == 0 && at < node.end; ++at) {
      offerPlacesOf(tree_.order()[at], own, offerOwn);
    }
    leaves += node.halves == 0 ? 1 : 0;
  }
}

Field::Sample Field::multilinear(const Box<3>& box, std::array<double, 8> values,
                                 const Vector<3>& place) {
  std::array<Vector<3>, 8> gradients;
  gradients.fill(Vector<3>::Zero());
  for (int axis = 2; axis >= 0; --axis) {
    const double size = box.sizes()[axis];
    const double unbounded = size > 0 ? (place[axis] - box.min()[axis]) / size : -1;
    const double share = std::clamp(unbounded, 0.0, 1.0);
    for (int k = 0; k < 1 << axis; ++k) {
      const double rise = values[k + (1 << axis)] - values[k];
      values[k] += share * rise;
      gradients[k] += share * (gradients[k + (1 << axis)] - gradients[k]);
      gradients[k][axis] = std::abs(share - unbounded) < inset ? rise / size : 0;
    }
  }
  return {values[0], gradients[0]};
}

} // namespace powercells
