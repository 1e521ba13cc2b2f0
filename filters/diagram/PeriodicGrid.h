#pragma once

#include "diagram/Domain.h"
#include "lifting/predicates/Torus.h"

#include <cmath>

namespace powercells {

/// Rounds periodic coordinates to a grid on which adding a period is exact, so that the copies of
/// seeds that tie still tie.
template <int D>
class PeriodicGrid {
public:
  explicit PeriodicGrid(const Domain<D>& domain) : enclosure_(domain), box_(domain) {
    Box<D> room = domain.bounds();
    for (int axis = 0; axis < D; ++axis) {
      if (domain.periodic()[axis]) {
        const double size = domain.bounds().sizes()[axis];
        room.min()[axis] -= size;
        room.max()[axis] += size;
        const double reach = std::max(-room.min()[axis], room.max()[axis]);
        quantum_[axis] = std::ldexp(epsilon, std::ilogb(reach * (1 + 8 * epsilon)));
        torus_.period[axis] = rounded(size, axis);
        last_[axis] =
            rounded(domain.bounds().min()[axis], axis) + torus_.period[axis] - quantum_[axis];
      }
    }
    if (domain.isPeriodic()) {
      enclosure_ = Domain<D>(room);
    }
  }

  /// The domain, with the walls of periodic axes moved out of every cell's reach.
  const Domain<D>& enclosure() const { return enclosure_; }
  const Torus<D>& torus() const { return torus_; }

  /// Wrapped and rounded. Any two results are less than a period apart.
  Vector<D> snapped(const Vector<D>& position) const {
    Vector<D> result = position;
    if (box_.isPeriodic()) {
      result = box_.wrap(position);
      for (int axis = 0; axis < D; ++axis) {
        result[axis] =
            quantum_[axis] > 0 ? std::min(rounded(result[axis], axis), last_[axis]) : result[axis];
      }
    }
    return result;
  }

private:
  double rounded(double value, int axis) const {
    return std::rint(value / quantum_[axis]) * quantum_[axis];
  }

  Domain<D> enclosure_;
  Domain<D> box_;
  Torus<D> torus_;
  Vector<D> quantum_ = Vector<D>::Zero();
  Vector<D> last_ = Vector<D>::Zero();
};

} // namespace powercells
