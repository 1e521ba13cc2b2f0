#pragma once

#include "support/Span.h"
#include "support/Vector.h"

#include <algorithm>
#include <vector>

namespace powercells {

/// Lists of points' indices, such as polygons, in one array.
class Loops {
public:
  using Loop = Span<const int>;

  int size() const { return count(starts_) - 1; }
  /// Until another is added.
  Loop operator[](int k) const {
    return {corners_.data() + starts_[k], static_cast<int>(starts_[k + 1] - starts_[k])};
  }

  template <typename Indices>
  void add(const Indices& indices, bool isReversed = false) {
    corners_.insert(corners_.end(), indices.begin(), indices.end());
    if (isReversed) {
      std::reverse(corners_.begin() + starts_.back(), corners_.end());
    }
    starts_.push_back(static_cast<std::ptrdiff_t>(corners_.size()));
  }

  void append(const Loops& others) {
    const std::ptrdiff_t before = starts_.back();
    corners_.insert(corners_.end(), others.corners_.begin(), others.corners_.end());
    for (int k = 1; k <= others.size(); ++k) {
      starts_.push_back(before + others.starts_[k]);
    }
  }

  const std::vector<int>& corners() const { return corners_; }

private:
  std::vector<std::ptrdiff_t> starts_{0};
  std::vector<int> corners_;
};

} // namespace powercells
