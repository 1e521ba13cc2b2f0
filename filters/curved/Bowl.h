#pragma once

#include "curved/Ground.h"
#include "curved/Sums.h"

#include <functional>

namespace powercells {

/// A cell's transport near some place, as a quadratic function with the right slope.
template <int D>
struct Bowl {
  Stiffness<D> stiffness;
  /// To its bottom.
  Vector<D> step;

  /// From Sums with mass. It is made steeper where its bottom would lie beyond the mass, and by
  /// the factor `caution`.
  Bowl(const Sums<D>& sums, const Gauge& gauge, double caution = 1);

  /// Keeps the slope, and moves the bottom to where it is known to be.
  void aimAt(const Vector<D>& bottom);

  /// The lowest place in it, or the lowest that the ground allows.
  Vector<D> lowestFrom(const Vector<D>& place, const Ground<D>& ground, bool isFenced) const;
};

/// The place about which a cell's transport is least, by Newton's method. It is no worse than the
/// start, whose Sums are given, and it is right to about this share of the cell's size.
template <int D>
Vector<D> placeOfLeastTransport(const std::function<Sums<D>(const Vector<D>&)>& about,
                                Vector<D> place, Sums<D> sums, const Ground<D>& ground,
                                bool isFenced, double accuracy);

} // namespace powercells
