#pragma once

#include "support/Execution.h"
#include "support/Vector.h"

#include <array>
#include <vector>

namespace powercells {

/// Finds, among many items with bounds, those near a place. Each node halves its items.
template <int D>
class BoxTree {
public:
  struct Node {
    Box<D> bounds;
    /// Its items, within order().
    int begin;
    int end;
    /// The first of its two halves, which follow each other; or 0.
    int halves;
  };

  BoxTree() = default;
  BoxTree(int itemCount, const std::function<Box<D>(int item)>& boundsOf,
          const Execution& execution);

  /// Gives the nodes the bounds of items that have moved. Searches slow down if they have gone far.
  void refit(const std::function<Box<D>(int item)>& boundsOf);

  /// The root comes first, and a node before its halves.
  const std::vector<Node>& nodes() const { return nodes_; }
  /// The items, with those that are near each other together.
  const std::vector<int>& order() const { return order_; }

  /// Calls visit(item) for those in the nodes whose bounds pass the test.
  template <typename Test, typename Visit>
  void forEachWhere(const Test& mayHold, const Visit& visit) const {
    forEachRunWhere(mayHold, byItem(visit));
  }

  /// The same, with visit(begin, end) for runs of order().
  template <typename Test, typename Visit>
  void forEachRunWhere(const Test& mayHold, const Visit& visit) const {
    Stack stack{};
    for (int waiting = nodes_.empty() ? 0 : 1; waiting > 0;) {
      const Node& node = nodes_[stack[--waiting]];
      if (!mayHold(node.bounds)) {
        continue;
      }
      if (node.halves != 0) {
        stack[waiting++] = node.halves + 1;
        stack[waiting++] = node.halves;
        continue;
      }
      visit(node.begin, node.end);
    }
  }

  template <typename Visit>
  void forEachNear(const Box<D>& box, double margin, const Visit& visit) const {
    const Box<D> grown(box.min().array() - margin, box.max().array() + margin);
    forEachWhere([&](const Box<D>& bounds) { return bounds.intersects(grown); }, visit);
  }

  /// Calls visit(item), which may lower the squared distance, for all that may be within it.
  template <typename Visit>
  void forEachWithin(const Vector<D>& point, const double& squaredDistance,
                     const Visit& visit) const {
    forEachRunWithin(point, squaredDistance, byItem(visit));
  }

  /// The same, with visit(begin, end) for runs of order().
  template <typename Visit>
  void forEachRunWithin(const Vector<D>& point, const double& squaredDistance,
                        const Visit& visit) const {
    const auto gapTo = [&](int node) {
      const Box<D>& box = nodes_[node].bounds;
      return (box.min() - point).cwiseMax(point - box.max()).cwiseMax(0).squaredNorm();
    };
    Stack stack;
    std::array<double, deepest> gaps;
    stack[0] = 0;
    gaps[0] = 0;
    for (int waiting = nodes_.empty() ? 0 : 1; waiting > 0;) {
      const Node& node = nodes_[stack[--waiting]];
      if (gaps[waiting] >= squaredDistance) {
        continue;
      }
      if (node.halves != 0) {
        const std::array<double, 2> own{gapTo(node.halves), gapTo(node.halves + 1)};
        const int nearer = own[1] < own[0] ? 1 : 0;
        for (const int half : {1 - nearer, nearer}) {
          gaps[waiting] = own[half];
          stack[waiting++] = node.halves + half;
        }
        continue;
      }
      visit(node.begin, node.end);
    }
  }

private:
  static constexpr int deepest = 34;
  using Stack = std::array<int, deepest>;

  template <typename Visit>
  auto byItem(const Visit& visit) const {
    return [this, &visit](int begin, int end) {
      for (int at = begin; at < end; ++at) {
        visit(order_[at]);
      }
    };
  }

  std::vector<Node> nodes_;
  std::vector<int> order_;
};

} // namespace powercells
