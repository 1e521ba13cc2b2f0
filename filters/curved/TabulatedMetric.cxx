#include "curved/TabulatedMetric.h"

#include <algorithm>

namespace powercells {

TabulatedMetric::Surplus TabulatedMetric::inChords(double q, const Surplus& surplus) {
  const double from = q * (1 / squareOfGlobe);
  const double to = std::max((q + surplus.value) * (1 / squareOfGlobe), -4.0);
  if (const double most = std::max(from, std::abs(to)); most <= 4) {
    // The squared chord is the integral of sinc. Its divided difference does not cancel.
    double chord = 0;
    double quotient = 0;
    double first = 0;
    double second = 0;
    const auto takeTerm = [&](int k) {
      chord = chord * from + seriesOfSinc[k] * (1.0 / (k + 1));
      quotient = quotient * to + chord;
      first = first * from + seriesOfSinc[k];
      second = second * to + seriesOfSinc[k];
    };
    for (int k = count(seriesOfSinc) - 1; k > 4 && most > 0.015; --k) {
      takeTerm(k);
    }
    POWERCELLS_UNROLL
    for (int k = 4; k >= 0; --k) {
      takeTerm(k);
    }
    return {surplus.value * quotient, (surplus.slope + 1) * second / first - 1};
  }
  const double angle = std::sqrt(from);
  const double raised = std::sqrt(to);
  // No chord is that long, but the surplus must go on rising.
  if (raised > halfTurn) {
    return {squareOfGlobe * (2 + 2 * std::cos(angle) + raised - halfTurn), 0};
  }
  return {4 * squareOfGlobe * std::sin((angle + raised) / 2) *
              std::sin(surplus.value / (2 * squareOfGlobe * (angle + raised))),
          (surplus.slope + 1) * std::sin(raised) * angle / (raised * std::sin(angle)) - 1};
}

/// A true surplus is monotonic, and adds the less to a squared chord the longer that is.
std::pair<double, double> TabulatedMetric::surplusesBetween(double nearest, double farthest,
                                                            double lack) const {
  nearest = std::max(squaredLengthOf(nearest), 1e-30);
  farthest = squaredLengthOf(farthest);
  const auto [least, most] = std::minmax({surplusAt(nearest, lack), surplusAt(farthest, lack)});
  return isOnGlobe()
             ? std::pair(inChords(farthest, {least, 0}).value, inChords(nearest, {most, 0}).value)
             : std::pair(least, most);
}

} // namespace powercells
