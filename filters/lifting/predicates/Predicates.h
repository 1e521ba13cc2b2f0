#pragma once

#include "lifting/predicates/Determinant.h"
#include "lifting/predicates/Sites.h"
#include "support/Compiler.h"

#include <algorithm>
#include <array>
#include <cmath>

// Every sign is exact. A cheap error bound settles nearly all; the rest go through short integers,
// a tight bound and long integers (the staging of Shewchuk 1997).

namespace powercells {

/// The sign of the volume of the simplex (query, facet...), without shortcuts.
template <int D>
int exactOrientation(const Sites<D>& sites, const std::array<int, D>& facet, int query);

/// `conflicts` without shortcuts.
template <int D>
bool exactlyConflicts(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query);

namespace detail {

/// Whether a determinant is certainly not zero. Each of its terms is a product of D coordinates,
/// from rows no longer than √squaredReach, and a factor no larger than `scale`.
template <int D, typename Real>
POWERCELLS_INLINE Real squaredRounding(const Real& squaredReach, const Real& scale) {
  // At most 17 roundings of half an epsilon, on terms that sum to under 5 times that bound.
  const Real relative = 64 * epsilon * scale;
  const Real squaredProduct = squaredReach * squaredReach * (D == 3 ? squaredReach : Real(1));
  // The last term sends results that underflow could have spoilt to the exact stage.
  return relative * relative * (squaredProduct + 1e-200) + 1e-280;
}

template <int D>
bool exceedsRounding(double determinant, double squaredReach, double scale) {
  return determinant * determinant > squaredRounding<D>(squaredReach, scale);
}

template <std::size_t N>
int lowest(const std::array<int, N>& values) {
  int least = values[0];
  for (const int value : values) {
    least = std::min(least, value);
  }
  return least;
}

} // namespace detail

/// The sign of the volume of the simplex (query, facet...). The query is a point.
template <int D>
int orientation(const Sites<D>& sites, const std::array<int, D>& facet, int query) {
  if (!sites.isWall(detail::lowest(facet))) {
    const Vector<D>& origin = sites.point(query).position;
    Rectangle<double, D> rows;
    double squaredReach = 0;
    for (int k = 0; k < D; ++k) {
      double squaredLength = 0;
      for (int axis = 0; axis < D; ++axis) {
        rows[k][axis] = sites.point(facet[k]).position[axis] - origin[axis];
        squaredLength += rows[k][axis] * rows[k][axis];
      }
      squaredReach = std::max(squaredReach, squaredLength);
    }
    const double volume = determinant<double>(rows);
    if (detail::exceedsRounding<D>(volume, squaredReach, 1)) {
      return volume > 0 ? 1 : -1;
    }
  }
  return exactOrientation<D>(sites, facet, query);
}

/// 1 for a conflict and −1 for none, as `conflicts` decides; 0 if the cheap bound cannot tell.
template <int D>
inline int quickConflict(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  if (!sites.isWall(detail::lowest(simplex))) {
    const WeightedPoint<D>& origin = sites.point(query);
    Rectangle<double, D + 1> rows;
    double squaredReach = 0;
    double weightSpread = 0;
    for (int k = 0; k <= D; ++k) {
      const WeightedPoint<D>& point = sites.point(simplex[k]);
      double squaredLength = 0;
      for (int axis = 0; axis < D; ++axis) {
        rows[k][axis] = point.position[axis] - origin.position[axis];
        squaredLength += rows[k][axis] * rows[k][axis];
      }
      const double weightGap = origin.weight - point.weight;
      rows[k][D] = squaredLength + weightGap;
      squaredReach = std::max(squaredReach, squaredLength);
      weightSpread = std::max(weightSpread, std::abs(weightGap));
    }
    const double height = determinant<double>(rows);
    if (detail::exceedsRounding<D>(height, squaredReach, squaredReach + weightSpread)) {
      return (height > 0) == (D % 2 == 0) ? 1 : -1;
    }
  }
  return 0;
}

/// Whether the query, a point, lifts to below the plane of a positively oriented simplex; that is,
/// whether its cell would swallow the simplex's dual vertex. Ties are broken by rank.
template <int D>
inline bool conflicts(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  const int sign = quickConflict<D>(sites, simplex, query);
  return sign != 0 ? sign > 0 : exactlyConflicts<D>(sites, simplex, query);
}

/// The sign of the volume of a simplex; 0 if it is all walls.
template <int D>
int orientation(const Sites<D>& sites, const std::array<int, D + 1>& simplex);

/// Whether the lifting bends the wrong way between a simplex and the next, whose far corner is
/// `beyond`. This is `conflicts` for simplices that may have turned over, and for walls beyond.
template <int D>
bool isReflex(const Sites<D>& sites, std::array<int, D + 1> simplex, int beyond);

} // namespace powercells
