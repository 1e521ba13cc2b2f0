#pragma once

#include "support/Vector.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace powercells {

/// A piece of a face: a convex polygon in 3D, a directed segment in 2D. It keeps its memory.
template <int D>
class Polygon {
public:
  int size() const { return size_; }
  bool isEmpty() const { return size_ < D; }
  const Vector<D>& operator[](int k) const { return points_[k]; }
  Vector<D>* begin() { return points_.data(); }
  Vector<D>* end() { return points_.data() + size_; }

  /// Empties it, and makes room for this many points.
  void reset(int capacity) {
    if (count(points_) < capacity) {
      points_.resize(2 * capacity);
    }
    size_ = 0;
  }

  void add(const Vector<D>& point) { points_[size_++] = point; }

  void assign(const Polygon& other, const Vector<D>& shift) {
    reset(other.size_);
    for (int k = 0; k < other.size_; ++k) {
      add(other[k] + shift);
    }
  }

  /// Projects it on a plane of constant x.
  void flatten(double x) {
    for (Vector<D>& point : *this) {
      point[0] = x;
    }
  }

  std::pair<double, double> range(int axis) const {
    double lowest = points_[0][axis];
    double highest = lowest;
    for (int k = 1; k < size_; ++k) {
      lowest = std::min(lowest, points_[k][axis]);
      highest = std::max(highest, points_[k][axis]);
    }
    return {lowest, highest};
  }

  /// Splits it at a plane across an axis. What lies in the plane counts as above.
  void split(int axis, double at, Polygon& below, Polygon& above) const {
    // Rounding may leave a polygon not quite convex, so that it crosses the plane more than twice.
    below.reset(2 * size_);
    above.reset(2 * size_);
    for (int k = 0, previous = size_ - 1; k < size_; previous = k++) {
      const Vector<D>& from = points_[previous];
      const Vector<D>& to = points_[k];
      const bool isBelow = to[axis] < at;
      if ((D == 3 || k > 0) && isBelow != (from[axis] < at)) {
        Vector<D> crossing = from + (to - from) * ((at - from[axis]) / (to[axis] - from[axis]));
        crossing[axis] = at;
        below.add(crossing);
        above.add(crossing);
      }
      (isBelow ? below : above).add(to);
    }
  }

private:
  std::vector<Vector<D>> points_;
  int size_ = 0;
};

} // namespace powercells
