#pragma once

#include "lifting/predicates/Sites.h"
#include "support/Lanes.h"

#include <array>

namespace powercells {

/// Four weighted points, with a lane for each: their coordinates, and then their weights.
template <int D>
using PointLanes = std::array<Lanes, D + 1>;

/// Those of siteIn(0) to siteIn(3).
template <int D, typename SiteIn>
POWERCELLS_INLINE PointLanes<D> pointLanesOf(const Sites<D>& sites, const SiteIn& siteIn) {
  const WeightedPoint<D>& a = sites.point(siteIn(0));
  const WeightedPoint<D>& b = sites.point(siteIn(1));
  const WeightedPoint<D>& c = sites.point(siteIn(2));
  const WeightedPoint<D>& d = sites.point(siteIn(3));
  if constexpr (D == 3) {
    return transposed({Lanes::copyOf(a), Lanes::copyOf(b), Lanes::copyOf(c), Lanes::copyOf(d)});
  } else {
    return {Lanes(a.position[0], b.position[0], c.position[0], d.position[0]),
            Lanes(a.position[1], b.position[1], c.position[1], d.position[1]),
            Lanes(a.weight, b.weight, c.weight, d.weight)};
  }
}

} // namespace powercells
