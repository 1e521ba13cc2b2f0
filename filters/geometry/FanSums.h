#pragma once

#include "diagram/Moments.h"
#include "support/LaneVector.h"

namespace powercells {

/// Adds up the cones from one apex over triangles in space, four at a time.
class FanSums {
public:
  POWERCELLS_INLINE explicit FanSums(const Vector<3>& apex) : apex_(LaneVector::all(apex)) {}

  /// Over the triangles from a hub to cornerAt(k, 0) and cornerAt(k, 1), for k below `size`. Those
  /// are records of four doubles that start with a position.
  template <typename CornerAt>
  POWERCELLS_INLINE void addFan(const Vector<3>& hub, int size, const CornerAt& cornerAt) {
    const LaneVector a = LaneVector::all(hub) - apex_;
    for (int first = 0; first < size; first += 4) {
      // The triangles after the last have one corner twice.
      const auto recordAt = [&](int end, int k) -> const auto& {
        return cornerAt(std::min(first + k, size - 1), first + k < size ? end : 0);
      };
      add(a, positionsOf(recordAt, 0) - apex_, positionsOf(recordAt, 1) - apex_);
    }
  }

  /// Of density 1, about the apex.
  POWERCELLS_INLINE Moments<3> moments() const {
    return {volume_.sum() / 6, Vector<3>(first_.x.sum(), first_.y.sum(), first_.z.sum()) / 24,
            second_.sum() / 120};
  }

  /// The triangles' areas as seen along each axis.
  POWERCELLS_INLINE double surface() const { return surface_.sum() / 2; }

private:
  template <typename RecordAt>
  POWERCELLS_INLINE static LaneVector positionsOf(const RecordAt& recordAt, int end) {
    const std::array<Lanes, 4> rows =
        transposed({Lanes::copyOf(recordAt(end, 0)), Lanes::copyOf(recordAt(end, 1)),
                    Lanes::copyOf(recordAt(end, 2)), Lanes::copyOf(recordAt(end, 3))});
    return {rows[0], rows[1], rows[2]};
  }

  POWERCELLS_INLINE void add(const LaneVector& a, const LaneVector& b, const LaneVector& c) {
    const LaneVector area = cross(b - a, c - a);
    const LaneVector sum = a + b + c;
    const Lanes volume = dot(area, a);
    volume_ += volume;
    first_ += sum * volume;
    second_ += volume * ((dot(a, a) + dot(b, b)) + (dot(c, c) + dot(sum, sum)));
    surface_ += abs(area.x) + abs(area.y) + abs(area.z);
  }

  LaneVector apex_;
  Lanes volume_ = 0;
  LaneVector first_{0, 0, 0};
  Lanes second_ = 0;
  Lanes surface_ = 0;
};

} // namespace powercells
