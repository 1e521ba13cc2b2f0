#pragma once

#include "support/Vector.h"

#include <cstdint>
#include <vector>

namespace powercells {

/// A translation by −1, 0 or 1 periods along each axis. No more is ever needed: a generator's own
/// copies keep its cell within half a period of it, whatever the weights.
template <int D>
using Shift = Eigen::Matrix<int, D, 1>;

template <int D>
constexpr int shiftCount = D == 2 ? 9 : 27;

/// Numbers the shifts in lexicographic order, which translating them all does not change.
template <int D>
int codeOf(const Shift<D>& shift) {
  int code = 0;
  for (int axis = D - 1; axis >= 0; --axis) {
    code = 3 * code + shift[axis] + 1;
  }
  return code;
}

template <int D>
Shift<D> shiftOf(int code) {
  Shift<D> shift;
  for (int axis = 0; axis < D; ++axis, code /= 3) {
    shift[axis] = code % 3 - 1;
  }
  return shift;
}

/// For each cell, a bit for each shift.
using ShiftSets = std::vector<std::uint32_t>;

template <int D>
std::uint32_t bitOf(const Shift<D>& shift) {
  return 1U << codeOf<D>(shift);
}

/// A generator's cell, moved by whole periods.
template <int D>
struct Copy {
  int cell;
  Shift<D> shift;
};

} // namespace powercells
