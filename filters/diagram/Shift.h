#pragma once

#include "support/Vector.h"

namespace powercells {

/// A translation by whole periods along each edge of a box.
template <int D>
using Shift = Eigen::Matrix<int, D, 1>;

/// An order of shifts that translating them all does not change.
template <int D>
bool isEarlierShift(const Shift<D>& a, const Shift<D>& b) {
  for (int axis = D - 1; axis >= 0; --axis) {
    if (a[axis] != b[axis]) {
      return a[axis] < b[axis];
    }
  }
  return false;
}

/// All the shifts between two. At first it has just the shift 0.
template <int D>
struct ShiftRange {
  Shift<D> lowest = Shift<D>::Zero();
  Shift<D> highest = Shift<D>::Zero();

  bool has(const Shift<D>& shift) const {
    return (lowest.array() <= shift.array() && shift.array() <= highest.array()).all();
  }

  /// In their order.
  template <typename Visit>
  void forEach(const Visit& visit) const {
    for (Shift<D> shift = lowest; shift[D - 1] <= highest[D - 1];) {
      visit(shift);
      int axis = 0;
      for (; axis < D - 1 && shift[axis] == highest[axis]; ++axis) {
        shift[axis] = lowest[axis];
      }
      ++shift[axis];
    }
  }
};

/// A generator's cell, moved by whole periods.
template <int D>
struct Copy {
  int cell;
  Shift<D> shift;
};

} // namespace powercells
