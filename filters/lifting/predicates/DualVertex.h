#pragma once

#include "lifting/predicates/Predicates.h"

#include <array>

namespace powercells {

/// The point of equal power to the points of a simplex that lies on all its walls. However thin the
/// simplex, each coordinate is right to about `accuracy`, or to its last place if that is coarser.
/// On a wall across an axis, that coordinate is exact.
template <int D>
Vector<D> dualVertex(const Sites<D>& sites, const std::array<int, D + 1>& simplex, double accuracy);

/// The same for a simplex of points alone, if it is surely positive and not thin. Otherwise false.
template <int D>
inline bool quickDualVertex(const std::array<WeightedPoint<D>, D + 1>& corners, double accuracy,
                            Vector<D>& vertex) {
  std::array<Vector<D>, D> edges;
  std::array<double, D> lifts{};
  double squaredReach = 0;
  double weightSpread = 0;
  for (int k = 0; k < D; ++k) {
    edges[k] = corners[k + 1].position - corners[0].position;
    const double weightGap = corners[0].weight - corners[k + 1].weight;
    lifts[k] = edges[k].squaredNorm() + weightGap;
    squaredReach = std::max(squaredReach, edges[k].squaredNorm());
    weightSpread = std::max(weightSpread, std::abs(weightGap));
  }
  std::array<Vector<D>, D> cofactors;
  if constexpr (D == 2) {
    cofactors = {Vector<2>(edges[1].y(), -edges[1].x()), Vector<2>(-edges[0].y(), edges[0].x())};
  } else {
    cofactors = {edges[1].cross(edges[2]), edges[2].cross(edges[0]), edges[0].cross(edges[1])};
  }
  const double volume = edges[0].dot(cofactors[0]);
  Vector<D> offset = lifts[0] * cofactors[0];
  for (int k = 1; k < D; ++k) {
    offset += lifts[k] * cofactors[k];
  }
  offset *= 0.5 / volume;
  vertex = corners[0].position + offset;
  const double magnitude = (D == 2 ? std::sqrt(squaredReach) : squaredReach) *
                           (2 * squaredReach + weightSpread + offset.squaredNorm());
  return epsilon * magnitude <= accuracy * volume &&
         detail::exceedsRounding<D>(volume, squaredReach, 1);
}

} // namespace powercells
