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

/// Of vectorAt(0) to vectorAt(3).
template <typename VectorAt>
POWERCELLS_INLINE LaneVector lanesOf(const VectorAt& vectorAt) {
  const Vector<3>& a = vectorAt(0);
  const Vector<3>& b = vectorAt(1);
  const Vector<3>& c = vectorAt(2);
  const Vector<3>& d = vectorAt(3);
  return {{a.x(), b.x(), c.x(), d.x()}, {a.y(), b.y(), c.y(), d.y()}, {a.z(), b.z(), c.z(), d.z()}};
}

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
