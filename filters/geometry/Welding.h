#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Execution.h"

#include <map>

namespace powercells {

/// For each point, the first of those to which steps within the tolerance lead.
template <int D>
std::vector<int> firstNearEach(const std::vector<Vector<D>>& points, double tolerance,
                               const Execution& execution);

/// For edges with rising ends, the points that lie on them, in order.
using Stops = std::map<Edge, std::vector<int>>;

/// Those among the edges' own ends.
template <int D>
Stops stopsOn(const std::vector<Edge>& edges, const std::vector<Vector<D>>& points,
              double tolerance, const Execution& execution);

/// With its ends.
std::vector<int> pathAlong(int from, int to, const Stops& stops);

} // namespace powercells
