#pragma once

#include "support/Lanes.h"
#include "support/Vector.h"

#include <array>

namespace powercells {

/// Space that repeats along some axes, in which a point stands for its nearest copy. A period may
/// be sheared along the earlier axes, so that the boxes lie like bricks in a wall.
template <int D>
struct Torus {
  /// Infinite along an axis that does not repeat.
  Vector<D> period = Vector<D>::Constant(infinity);
  /// Column k is the whole step of one period along axis k, or 0.
  Eigen::Matrix<double, D, D> steps = Eigen::Matrix<double, D, D>::Zero();
  bool isSheared = false;
  /// Of half the shortest of `period`.
  double squareOfSureDistance = infinity;

  Torus() = default;
  explicit Torus(const Eigen::Matrix<double, D, D>& columns)
      : period((columns.diagonal().array() > 0).select(columns.diagonal(), infinity)),
        steps(columns), isSheared(!columns.isDiagonal(0)),
        squareOfSureDistance(period.minCoeff() * period.minCoeff() / 4) {}

  /// No simplex may span more of a period than this, and no point may move by more than `step` of
  /// one at a time. An edge then stays under half a period, so it never jumps to another copy.
  static constexpr double span = 0.4;
  static constexpr double step = 0.04;

  bool repeats() const { return period.minCoeff() < infinity; }

  /// The copy of a point that is within half a period of another along each axis. Unless the torus
  /// is sheared, they must be less than a period and a half apart.
  Vector<D> nearest(Vector<D> point, const Vector<D>& to) const {
    for (int axis = D - 1; axis >= 0; --axis) {
      if (const double gap = point[axis] - to[axis]; 2 * std::abs(gap) > period[axis]) {
        point -= (isSheared ? std::round(gap / period[axis]) : std::copysign(1.0, gap)) *
                 steps.col(axis);
      }
    }
    return point;
  }

  /// What `nearest` would add to four points, given their gaps from the others.
  POWERCELLS_INLINE std::array<Lanes, D> shiftsToNearest(const std::array<Lanes, D>& gaps) const {
    std::array<Lanes, D> shifts;
    if (!isSheared) {
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        shifts[axis] = shiftToNearest(gaps[axis], period[axis]);
      }
      return shifts;
    }
    shifts.fill(0);
    if (areSurelyNearest(gaps)) {
      return shifts;
    }
    POWERCELLS_UNROLL
    for (int axis = D - 1; axis >= 0; --axis) {
      const Lanes periods = nearestInteger((gaps[axis] + shifts[axis]) * (1 / period[axis]));
      for (int earlier = 0; earlier <= axis; ++earlier) {
        shifts[earlier] -= periods * steps(earlier, axis);
      }
    }
    return shifts;
  }

  /// Whether four gaps are so short that no other copy can be nearer, however the torus is sheared.
  POWERCELLS_INLINE bool areSurelyNearest(const std::array<Lanes, D>& gaps) const {
    const Lanes squares = gaps[0] * gaps[0] + gaps[1] * gaps[1];
    return unlessBelow(D == 2 ? squares : squares + gaps[D - 1] * gaps[D - 1], squareOfSureDistance,
                       1)
               .sum() == 0;
  }

  bool fits(const Box<D>& box) const {
    return (box.sizes().array() <= span * period.array()).all();
  }
};

} // namespace powercells
