#pragma once

#include "lifting/predicates/PointLanes.h"
#include "lifting/predicates/Predicates.h"

namespace powercells {

/// Facets of a simplex, with a bit for the corner opposite each. A doubtful one may be in both.
struct FacetSets {
  unsigned conflicting;
  unsigned doubtful;
};

namespace detail {

/// The rows that D + 1 points have in the determinant of a conflict, with a lane for each. In 2D
/// the last lane repeats the third.
template <int D>
struct LiftedLanes {
  std::array<Lanes, D + 1> row;
  Lanes squaredLength;
  Lanes weightSpread;

  POWERCELLS_INLINE static LiftedLanes of(const Sites<D>& sites, const std::array<int, D + 1>& some,
                                          const WeightedPoint<D>& origin) {
    const PointLanes<D> points = pointLanesOf(sites, [&](int k) { return some[std::min(k, D)]; });
    LiftedLanes lifted;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      const Lanes step = lifted.row[axis] = points[axis] - origin.position[axis];
      lifted.squaredLength = axis == 0 ? step * step : lifted.squaredLength + step * step;
    }
    lifted.row[D] = lifted.squaredLength + (origin.weight - points[D]);
    lifted.weightSpread = abs(origin.weight - points[D]);
    return lifted;
  }

  /// For the corners of a simplex: in each lane, the K-th corner of the facet opposite. A corner
  /// followed by its facet keeps the orientation.
  template <int K>
  POWERCELLS_INLINE static Lanes onFacets(const Lanes& corners) {
    return D == 3 ? corners.exchanged<K>()
                  : picked<K % 3, (K + 1) % 3, (K + 2) % 3, (K + 2) % 3>(corners, corners);
  }

  POWERCELLS_INLINE static Lanes largestOnFacets(const Lanes& corners) {
    const Lanes ofTwo = max(onFacets<1>(corners), onFacets<2>(corners));
    return D == 2 ? ofTwo : max(ofTwo, onFacets<D>(corners));
  }
};

} // namespace detail

/// What quickConflict gives for all neighbours of a simplex of points, whose far corners these are.
/// They share its corners, so each of those is loaded and lifted only once.
template <int D>
POWERCELLS_INLINE FacetSets quickConflictsBeyond(const Sites<D>& sites,
                                                 const std::array<int, D + 1>& corners,
                                                 const std::array<int, D + 1>& farCorners,
                                                 int query) {
  using Lifted = detail::LiftedLanes<D>;
  constexpr unsigned all = (2U << D) - 1;
  const Lifted near = Lifted::of(sites, corners, sites.point(query));
  const Lifted far = Lifted::of(sites, farCorners, sites.point(query));
  Rectangle<Lanes, D + 1> rows;
  POWERCELLS_UNROLL
  for (int axis = 0; axis <= D; ++axis) {
    rows[0][axis] = far.row[axis];
    rows[1][axis] = Lifted::template onFacets<1>(near.row[axis]);
    rows[2][axis] = Lifted::template onFacets<2>(near.row[axis]);
    rows[D][axis] = Lifted::template onFacets<D>(near.row[axis]);
  }
  // A far corner followed by the facet has the opposite orientation to its simplex.
  const Lanes height = determinant<Lanes>(rows) * (D % 2 == 0 ? 1 : -1);
  const Lanes reach = max(far.squaredLength, Lifted::largestOnFacets(near.squaredLength));
  const Lanes spread = max(far.weightSpread, Lifted::largestOnFacets(near.weightSpread));
  const Lanes rounding = detail::squaredRounding<D, Lanes>(reach, reach + spread);
  const Lanes bits(1, 2, 4, 8);
  const auto both = static_cast<unsigned>(
      (unlessBelow(0, height, bits) + unlessBelow(rounding, height * height, 16 * bits)).sum());
  return {both & all, sites.isWall(detail::lowest(farCorners)) ? all : both >> 4U & all};
}

} // namespace powercells
