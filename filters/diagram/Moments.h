#pragma once

#include "support/Vector.h"

namespace powercells {

/// The integrals of ρ, (x − p) ρ and |x − p|² ρ over a region, about some point p.
template <int D>
struct Moments {
  double mass = 0;
  Vector<D> first = Vector<D>::Zero();
  double second = 0;

  /// The same region's moments about p + step.
  Moments movedBy(const Vector<D>& step) const {
    return {mass, first - mass * step, second - step.dot(2 * first - mass * step)};
  }

  Moments operator*(double factor) const {
    return {mass * factor, first * factor, second * factor};
  }

  void operator+=(const Moments& other) {
    mass += other.mass;
    first += other.first;
    second += other.second;
  }
};

} // namespace powercells
