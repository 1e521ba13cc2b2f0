#include "geometry/BoxTree.h"

#include <algorithm>

namespace powercells {

template <int D>
BoxTree<D>::BoxTree(int itemCount, const std::function<Box<D>(int)>& boundsOf,
                    const Execution& execution)
    : order_(itemCount) {
  constexpr int mostInALeaf = 4;
  struct Entry {
    Vector<D> centre;
    int item;
  };
  std::vector<Entry> entries(itemCount);
  execution.forEach(itemCount, 1 << 14, [&](int item) {
    entries[item] = {boundsOf(item).center(), item};
  });
  const auto halve = [&](const Node& node) {
    Box<D> spread;
    for (int k = node.begin; k < node.end; ++k) {
      spread.extend(entries[k].centre);
    }
    int axis = 0;
    spread.sizes().maxCoeff(&axis);
    const auto first = entries.begin();
    // With no two entries equal, every standard library gives the same halves.
    const auto isBefore = [axis](const Entry& a, const Entry& b) {
      return std::pair(a.centre[axis], a.item) < std::pair(b.centre[axis], b.item);
    };
    if (node.halves == 0) {
      std::sort(first + node.begin, first + node.end, isBefore);
    } else {
      std::nth_element(first + node.begin, first + nodes_[node.halves].end, first + node.end,
                       isBefore);
    }
  };
  nodes_.assign(itemCount > 0 ? 1 : 0, {Box<D>(), 0, itemCount, 0});
  for (int level = 0, next = count(nodes_); level < next; level = next, next = count(nodes_)) {
    for (int k = level; k < next; ++k) {
      if (const Node node = nodes_[k]; node.end - node.begin > mostInALeaf) {
        const int middle = node.begin + (node.end - node.begin) / 2;
        nodes_[k].halves = count(nodes_);
        nodes_.insert(nodes_.end(),
                      {{Box<D>(), node.begin, middle, 0}, {Box<D>(), middle, node.end, 0}});
      }
    }
    const int width = next - level;
    execution.forEach(width, 1 + width / (1 + itemCount / 4096),
                      [&](int k) { halve(nodes_[level + k]); });
  }
  std::transform(entries.begin(), entries.end(), order_.begin(),
                 [](const Entry& entry) { return entry.item; });
  refit(boundsOf);
}

template <int D>
void BoxTree<D>::refit(const std::function<Box<D>(int)>& boundsOf) {
  for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
    node->bounds.setEmpty();
    if (node->halves != 0) {
      node->bounds = nodes_[node->halves].bounds.merged(nodes_[node->halves + 1].bounds);
    }
    for (int k = node->begin; node->halves == 0 && k < node->end; ++k) {
      node->bounds.extend(boundsOf(order_[k]));
    }
  }
}

template class BoxTree<2>;
template class BoxTree<3>;

} // namespace powercells
