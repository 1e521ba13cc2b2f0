#include "curved/TabulatedMetric.h"

#include <algorithm>

namespace powercells {

TabulatedMetric::Surplus TabulatedMetric::surplusOfChord(double squaredChord, double lack) const {
  constexpr double squaredRadius = radiusOfGlobe * radiusOfGlobe;
  if (lack == 0) {
    return {0, 0};
  }
  const double q = std::max(squaredLengthOf(squaredChord), 1e-30);
  const Surplus flat = slopedSurplusAt(q, lack);
  const double angle = std::sqrt(q) / radiusOfGlobe;
  const double raised = std::sqrt(q + flat.value) / radiusOfGlobe;
  // No chord is that long, but the surplus must go on rising.
  if (raised > halfTurn) {
    return {squaredRadius * (4 + raised - halfTurn) - squaredChord, 0};
  }
  return {4 * squaredRadius * std::sin((angle + raised) / 2) *
              std::sin(flat.value / (2 * squaredRadius * (angle + raised))),
          (flat.slope + 1) * std::sin(raised) * angle / (raised * std::sin(angle)) - 1};
}

} // namespace powercells
