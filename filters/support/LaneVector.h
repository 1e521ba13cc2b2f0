#pragma once

#include "support/Lanes.h"
#include "support/Vector.h"

namespace powercells {

/// Four vectors in space that are worked on at once.
struct LaneVector {
  Lanes x;
  Lanes y;
  Lanes z;

  POWERCELLS_INLINE static LaneVector all(const Vector<3>& vector) {
    return {vector.x(), vector.y(), vector.z()};
  }

  POWERCELLS_INLINE Vector<3> operator[](int lane) const { return {x[lane], y[lane], z[lane]}; }

  /// With lane k ^ Bits in the place of lane k.
  template <int Bits>
  POWERCELLS_INLINE LaneVector exchanged() const {
    return {x.exchanged<Bits>(), y.exchanged<Bits>(), z.exchanged<Bits>()};
  }
};

POWERCELLS_INLINE LaneVector operator+(const LaneVector& a, const LaneVector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
POWERCELLS_INLINE LaneVector operator-(const LaneVector& a, const LaneVector& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
POWERCELLS_INLINE LaneVector operator*(const LaneVector& a, const Lanes& factor) {
  return {a.x * factor, a.y * factor, a.z * factor};
}
POWERCELLS_INLINE void operator+=(LaneVector& a, const LaneVector& b) {
  a = a + b;
}
POWERCELLS_INLINE void operator-=(LaneVector& a, const LaneVector& b) {
  a = a - b;
}
POWERCELLS_INLINE Lanes dot(const LaneVector& a, const LaneVector& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
POWERCELLS_INLINE LaneVector cross(const LaneVector& a, const LaneVector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

} // namespace powercells
