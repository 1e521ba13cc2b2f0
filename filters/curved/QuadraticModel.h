#pragma once

#include "curved/CurvedProblem.h"
#include "curved/Sums.h"

#include <functional>

namespace powercells {

/// A cell's transport near some place, as a quadratic function with the right slope.
template <int D>
struct QuadraticModel {
  Stiffness<D> stiffness;
  /// To its bottom.
  Vector<D> step;

  /// From Sums with mass. It is made steeper where its bottom would lie beyond the mass, and by
  /// the factor `caution`.
  QuadraticModel(const Sums<D>& sums, const TabulatedMetric& metric, double caution = 1);

  /// Keeps the slope, and moves the bottom to where it is known to be.
  void aimAt(const Vector<D>& bottom);

  /// The lowest place in it, or the lowest that the problem allows.
  Vector<D> lowestFrom(const Vector<D>& place, const CurvedProblem<D>& problem,
                       bool isFenced) const;
};

/// The place about which a cell's transport is least, by Newton's method. It is no worse than the
/// start, whose Sums are given, and it is right to about this share of the cell's size.
template <int D>
Vector<D> placeOfLeastTransport(const std::function<Sums<D>(const Vector<D>&)>& about,
                                Vector<D> place, Sums<D> sums, const CurvedProblem<D>& problem,
                                bool isFenced, double accuracy);

} // namespace powercells
