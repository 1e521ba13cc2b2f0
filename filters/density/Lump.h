#pragma once

#include "diagram/Moments.h"

namespace powercells {

/// Mass on one point, or on several that go together.
template <int D>
struct Lump {
  Vector<D> centre;
  double mass;
  /// The second moment about the centre.
  double spread;

  Moments<D> about(const Vector<D>& point) const {
    const Vector<D> step = centre - point;
    return {mass, mass * step, spread + mass * step.squaredNorm()};
  }
};

} // namespace powercells
