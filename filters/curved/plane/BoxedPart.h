#pragma once

#include "curved/Raster.h"
#include "curved/plane/Arc.h"

namespace powercells {

/// The part of a cell that is within a box, in grid units.
struct BoxedPart {
  /// Going up the box's right side, the heights at which the cell begins (+1) and ends (−1).
  using Mark = std::pair<double, int>;

  Box<2> box;
  std::vector<Leg> legs;
  std::vector<Mark> marks;

  /// All that is within some arcs, which must outlive it.
  static BoxedPart within(const std::vector<Arc>& arcs);

  /// The halves keep their memory.
  void split(const Raster<2>::Cut& cut, std::array<BoxedPart, 2>& halves) const;
  /// Returns whether anything is left.
  bool keepBetween(int axis, double low, double high);

  /// Calls visit(low, high) for the cell's parts of the right side. Others are rounding.
  template <typename Visit>
  void forEachRim(const Visit& visit) const {
    for (int k = 0, winding = 0; k + 1 < count(marks); ++k) {
      winding += marks[k].second;
      if (winding > 0) {
        visit(marks[k].first, marks[k + 1].first);
      }
    }
  }
};

} // namespace powercells
