#pragma once

#include "support/Vector.h"

namespace powercells {

/// Space that repeats along some axes, in which a point stands for its nearest copy.
template <int D>
struct Torus {
  /// Infinite along an axis that does not repeat.
  Vector<D> period = Vector<D>::Constant(infinity);

  /// No simplex may span more of a period than this, and no point may move by more than `step` of
  /// one at a time. An edge then stays under half a period, so it never jumps to another copy.
  static constexpr double span = 0.4;
  static constexpr double step = 0.04;

  bool repeats() const { return period.minCoeff() < infinity; }

  /// The copy of a point that is nearest to another, less than a period and a half away.
  Vector<D> nearest(Vector<D> point, const Vector<D>& to) const {
    for (int axis = 0; axis < D; ++axis) {
      if (const double gap = point[axis] - to[axis]; 2 * std::abs(gap) > period[axis]) {
        point[axis] -= std::copysign(period[axis], gap);
      }
    }
    return point;
  }

  bool fits(const Box<D>& box) const {
    return (box.sizes().array() <= span * period.array()).all();
  }
};

} // namespace powercells
