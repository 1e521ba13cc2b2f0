#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace powercells {

/// Groups of the numbers from 0. The least of a group stands for it.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  int leastWith(int item) {
    while (parents_[item] != item) {
      item = parents_[item] = parents_[parents_[item]];
    }
    return item;
  }

  void join(int a, int b) {
    a = leastWith(a);
    b = leastWith(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

  /// The members of each, rising.
  std::vector<std::vector<int>> groups() {
    std::vector<std::vector<int>> all;
    std::vector<std::size_t> groupOf(parents_.size());
    for (int item = 0; item < static_cast<int>(parents_.size()); ++item) {
      if (leastWith(item) == item) {
        groupOf[item] = all.size();
        all.emplace_back();
      }
      all[groupOf[leastWith(item)]].push_back(item);
    }
    return all;
  }

private:
  std::vector<int> parents_;
};

} // namespace powercells
