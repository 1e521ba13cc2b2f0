#pragma once

#include "support/Compiler.h"
#include "support/Lanes.h"
#include "support/Vector.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace powercells {

template <int D>
POWERCELLS_INLINE Lanes toLanes(const Vector<D>& point) {
  return {point[0], point[1], D == 3 ? point[D - 1] : 0, 0};
}

/// A piece of a face: a convex polygon in 3D, a directed segment in 2D. A point's coordinates are
/// its first lanes. It keeps its memory.
template <int D>
class Polygon {
public:
  int size() const { return size_; }
  bool isEmpty() const { return size_ < D; }
  const Lanes& operator[](int k) const { return points_[k]; }

  /// Empties it, and makes room for this many points.
  void reset(int capacity) {
    if (count(points_) < capacity) {
      grow(capacity);
    }
    size_ = 0;
  }

  void add(const Vector<D>& point) { points_[size_++] = toLanes(point); }

  void assign(const Polygon& other, const Vector<D>& shift) {
    reset(other.size_);
    for (; size_ < other.size_; ++size_) {
      points_[size_] = other[size_] + toLanes(shift);
    }
  }

  /// Projects it on a plane of constant x.
  void flatten(double x) {
    for (int k = 0; k < size_; ++k) {
      points_[k].values[0] = x;
    }
  }

  std::pair<double, double> range(int axis) const {
    double lowest = points_[0][axis];
    double highest = lowest;
    for (int k = 1; k < (D == 2 ? 2 : size_); ++k) {
      lowest = std::min(lowest, points_[k][axis]);
      highest = std::max(highest, points_[k][axis]);
    }
    return {lowest, highest};
  }

  /// Splits it at a plane across an axis. What lies in the plane counts as above.
  void split(int axis, double at, Polygon& below, Polygon& above) {
    divide(axis, at, below, above);
    if (D == 3 && below.size_ + above.size_ > size_ + 4) {
      keepOneDip(axis, at);
      divide(axis, at, below, above);
    }
  }

private:
  /// Rounding may warp a polygon that lies almost in the plane, so that it dips below it more than
  /// once, and the two parts would overlap. This lifts all dips but the deepest into the plane.
  POWERCELLS_NEVER_INLINE void keepOneDip(int axis, double at) {
    int deepest = 0;
    for (int k = 1; k < size_; ++k) {
      deepest = points_[k][axis] < points_[deepest][axis] ? k : deepest;
    }
    const auto heightOf = [&](int step) { return points_[(deepest + step) % size_][axis]; };
    int first = 1;
    int last = size_ - 1;
    while (heightOf(first) < at) {
      ++first;
    }
    while (heightOf(last) < at) {
      --last;
    }
    for (int step = first; step <= last; ++step) {
      points_[(deepest + step) % size_].values[axis] = std::max(heightOf(step), at);
    }
  }

  void divide(int axis, double at, Polygon& below, Polygon& above) const {
    const int size = D == 2 ? 2 : size_;
    below.reset(2 * size + 1);
    above.reset(2 * size + 1);
    const Lanes* const points = points_.data();
    Lanes* nextBelow = below.points_.data();
    Lanes* nextAbove = above.points_.data();
    // Each point is written to both, and kept by moving on: branches here would be unpredictable.
    for (int k = 0, previous = size - 1; k < size; previous = k++) {
      const double from = points[previous][axis] - at;
      const double to = points[k][axis] - at;
      if (D == 3 || k > 0) {
        const Lanes crossing =
            points[previous] + (points[k] - points[previous]) * (from / (from - to));
        const auto crosses = static_cast<int>((from < 0) != (to < 0));
        *nextBelow = *nextAbove = crossing;
        nextBelow += crosses;
        nextAbove += crosses;
      }
      *nextBelow = *nextAbove = points[k];
      nextBelow += static_cast<int>(to < 0);
      nextAbove += static_cast<int>(!(to < 0));
    }
    below.size_ = static_cast<int>(nextBelow - below.points_.data());
    above.size_ = static_cast<int>(nextAbove - above.points_.data());
  }

  POWERCELLS_NEVER_INLINE void grow(std::size_t capacity) { points_.resize(2 * capacity); }

  std::vector<Lanes> points_;
  int size_ = 0;
};

} // namespace powercells
