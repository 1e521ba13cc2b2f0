#pragma once

#include "blocks/Reach.h"
#include "geometry/BoxTree.h"

#include <algorithm>
#include <queue>
#include <vector>

namespace powercells {

/// Finds, among many boxes of generators, those for which some measure is low.
template <int D>
class WeightedBoxes {
public:
  WeightedBoxes() = default;
  WeightedBoxes(std::vector<WeightedBox<D>> items, const Execution& execution)
      : tree_(
            count(items), [&](int item) { return items[item].bounds; }, execution) {
    refit(std::move(items));
  }

  /// For the same items, once they have changed a little.
  void refit(std::vector<WeightedBox<D>> items) {
    items_ = std::move(items);
    tree_.refit([this](int item) { return items_[item].bounds; });
    heaviest_.assign(tree_.nodes().size(), -infinity);
    for (int index = count(heaviest_) - 1; index >= 0; --index) {
      const auto& node = tree_.nodes()[index];
      if (node.halves != 0) {
        heaviest_[index] = std::max(heaviest_[node.halves], heaviest_[node.halves + 1]);
      }
      for (int at = node.begin; node.halves == 0 && at < node.end; ++at) {
        heaviest_[index] = std::max(heaviest_[index], items_[tree_.order()[at]].heaviest);
      }
    }
  }

  const WeightedBox<D>& operator[](int item) const { return items_[item]; }
  WeightedBox<D> whole() const { return items_.empty() ? WeightedBox<D>() : boxOf(0); }

  /// Calls visit(item, measure) for those whose measure is at most the bar, which the visitor may
  /// lower. A box must measure no more than one within it, and the lower ones tend to come first.
  template <typename Measure, typename Visit>
  void forEachUpTo(const double& bar, const Measure& measureOf, const Visit& visit) const {
    const auto measured = [&](const WeightedBox<D>& box) {
      return box.bounds.isEmpty() ? infinity : measureOf(box);
    };
    std::array<std::pair<double, int>, 64> stack;
    stack[0] = {measured(whole()), 0};
    for (int waiting = 1; waiting > 0;) {
      const auto [least, index] = stack[--waiting];
      if (least > bar || least == infinity) {
        continue;
      }
      const auto& node = tree_.nodes()[index];
      if (node.halves != 0) {
        const std::pair first(measured(boxOf(node.halves)), node.halves);
        const std::pair second(measured(boxOf(node.halves + 1)), node.halves + 1);
        stack[waiting++] = std::max(first, second);
        stack[waiting++] = std::min(first, second);
      }
      for (int at = node.begin; node.halves == 0 && at < node.end; ++at) {
        const int item = tree_.order()[at];
        if (const double own = measured(items_[item]); own <= bar && own < infinity) {
          visit(item, own);
        }
      }
    }
  }

private:
  WeightedBox<D> boxOf(int node) const { return {tree_.nodes()[node].bounds, heaviest_[node]}; }

  BoxTree<D> tree_;
  std::vector<WeightedBox<D>> items_;
  /// For each node.
  std::vector<double> heaviest_;
};

/// The items with the lowest measures, up to a number, of those that are offered.
class Shortlist {
public:
  Shortlist(int most, double bar) : most_(most), bar_(bar) {}

  /// An item with a higher measure would change nothing.
  const double& bar() const { return bar_; }
  bool isCutShort() const { return isCutShort_; }

  void offer(int item, double measure) {
    if (measure <= bar_) {
      entries_.emplace(measure, item);
    }
    if (count(entries_) > most_) {
      entries_.pop();
      bar_ = std::nextafter(entries_.top().first, -infinity);
      isCutShort_ = true;
    }
  }

  /// Calls visit(item) for each, and leaves it empty.
  template <typename Visit>
  void drain(const Visit& visit) {
    for (; !entries_.empty(); entries_.pop()) {
      visit(entries_.top().second);
    }
  }

private:
  int most_;
  double bar_;
  bool isCutShort_ = false;
  std::priority_queue<std::pair<double, int>> entries_;
};

} // namespace powercells
