#pragma once

#include "diagram/Metric.h"
#include "geometry/Quadrature.h"
#include "geometry/SimplexMesh.h"

namespace powercells {

/// In km², of a triangle whose sides are straight in longitude and latitude.
inline double areaOnGlobe(const Facet<3>& degrees) {
  constexpr int order = 8;
  const GaussRule& rule = GaussRule::of(order);
  const auto& [a, b, c] = degrees;
  double sum = 0;
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < order; ++j) {
      const double latitude =
          a.y() + rule.nodes[i] * (b.y() - a.y() + rule.nodes[j] * (c.y() - b.y()));
      sum +=
          rule.weights[i] * rule.weights[j] * rule.nodes[i] * std::cos(latitude * radiansPerDegree);
    }
  }
  return 2 * sum * measureOf<3, 3>(degrees) * squareOfGlobe * radiansPerDegree * radiansPerDegree;
}

} // namespace powercells
