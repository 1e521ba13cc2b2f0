#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Execution.h"

#include <map>
#include <optional>

namespace powercells {

/// Gives points that are at one place one index, in the order of comesFirst. Returns those indices.
template <int D>
std::vector<int> mergeEqualPoints(std::vector<Vector<D>>& points);

/// For each point, the first of those to which steps within the tolerance lead.
template <int D>
std::vector<int> firstNearEach(const std::vector<Vector<D>>& points, double tolerance,
                               const Execution& execution);

/// How far along a segment a point is, from 0 to 1, if it lies between the ends.
template <int D>
std::optional<double> shareAlong(const Vector<D>& from, const Vector<D>& to, const Vector<D>& point,
                                 double tolerance) {
  const Vector<D> step = to - from;
  const Vector<D> spoke = point - from;
  const double along = spoke.dot(step) / step.squaredNorm();
  return along > 0 && along < 1 && (spoke - along * step).norm() <= tolerance ? std::optional(along)
                                                                              : std::nullopt;
}

/// For edges with rising ends, the points that lie on them, in order.
using Stops = std::map<Edge, std::vector<int>>;

/// Those among the edges' own ends.
template <int D>
Stops stopsOn(const std::vector<Edge>& edges, const std::vector<Vector<D>>& points,
              double tolerance, const Execution& execution);

/// With its ends.
std::vector<int> pathAlong(int from, int to, const Stops& stops);

} // namespace powercells
