#pragma once

#include "support/Execution.h"

#include <array>
#include <vector>

namespace powercells {

/// A vector of R^(D+1): a point (x, 1), or a wall (−normal, offset).
template <int D>
using Ray = std::array<double, D + 1>;

/// A facet of a convex cone. The determinant of its rays followed by any ray of the cone is ≥ 0.
template <int D>
struct ConeFacet {
  std::array<int, D> rays;
  /// The facet that shares all but each ray.
  std::array<int, D> neighbours;
};

/// The triangulated boundary of the convex cone that the rays span, with exact signs. For points
/// this is their convex hull. For walls, each facet is a corner of their intersection.
///
/// Empty if the cone is flat or holds a whole line: the points or the intersection have no volume.
/// The first D + 1 rays that are independent start the hull.
template <int D>
std::vector<ConeFacet<D>> coneHull(const std::vector<Ray<D>>& rays, const Execution& execution);

/// For each facet, the linear form that vanishes on it and is positive inside the cone, scaled so
/// that the largest of its first D coefficients is ±1. For points it is a wall; for walls, a
/// corner.
template <int D>
std::vector<Ray<D>> facetPlanes(const std::vector<Ray<D>>& rays,
                                const std::vector<ConeFacet<D>>& facets,
                                const Execution& execution);

} // namespace powercells
