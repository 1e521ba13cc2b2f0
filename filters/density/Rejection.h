#pragma once

#include "support/Execution.h"
#include "support/Random.h"
#include "support/Vector.h"

#include <algorithm>

namespace powercells {

/// The first so many of the points from propose(number, random) that pass a test. Where next to
/// none pass, fallback(number, random) gives the rest.
template <int D, typename Propose, typename Test, typename Fallback>
std::vector<Vector<D>> sampleWhere(int pointCount, const Propose& propose, const Test& passes,
                                   const Fallback& fallback, const Random& random,
                                   const Execution& execution) {
  std::vector<Vector<D>> points;
  double proposed = 0;
  for (int round = 0; count(points) < pointCount && proposed < 1e6 + 1e3 * count(points); ++round) {
    const double needed = (pointCount - count(points)) * (proposed + 1) / (count(points) + 1);
    const std::vector<Vector<D>> batch =
        propose(static_cast<int>(std::min(1.2 * needed + 16, 4e6)), random.fork(round));
    proposed += count(batch);
    for (const int k :
         execution.itemsWhere(count(batch), 1 << 10, [&](int k) { return passes(batch[k]); })) {
      points.push_back(batch[k]);
    }
  }
  if (count(points) < pointCount) {
    const std::vector<Vector<D>> rest = fallback(pointCount - count(points), random.fork(-1));
    points.insert(points.end(), rest.begin(), rest.end());
  }
  points.resize(pointCount);
  return points;
}

} // namespace powercells
