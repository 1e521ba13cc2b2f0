#pragma once

#include "curved/TabulatedMetric.h"
#include "curved/plane/Contour.h"

#include <vector>

namespace powercells {

/// A piece of a contour as a polynomial in the coordinates, for parameters from −1 to 1.
struct Arc {
  static constexpr int degree = 7;

  Eigen::Matrix<double, 2, degree + 1> coefficients;
  /// Its neighbours have just the same ends.
  Vector<2> from;
  Vector<2> to;
  bool isStraight;
  int stretch;

  Vector<2> at(double t) const { return placeAndVelocityAt(t)[0]; }

  std::array<Vector<2>, 2> placeAndVelocityAt(double t) const {
    int k = isStraight ? 1 : degree;
    Vector<2> place = coefficients.col(k);
    Vector<2> velocity = Vector<2>::Zero();
    while (k-- > 0) {
      velocity = velocity * t + place;
      place = place * t + coefficients.col(k);
    }
    return {place, velocity};
  }

  /// One coordinate and its velocity, for four parameters.
  POWERCELLS_INLINE std::array<Lanes, 2> coordinateAt(int axis, const Lanes& t) const {
    Lanes place = coefficients(axis, degree);
    Lanes velocity = 0;
    POWERCELLS_UNROLL
    for (int k = degree - 1; k >= 0; --k) {
      velocity = velocity * t + place;
      place = place * t + coefficients(axis, k);
    }
    return {place, velocity};
  }

  /// The same for t and for −t, which share most of the work.
  POWERCELLS_INLINE std::array<std::array<Lanes, 2>, 2>
  coordinateOnBothSides(int axis, const Lanes& t) const {
    static_assert(degree == 7);
    const auto c = [&](int power) { return coefficients(axis, power); };
    const Lanes second = t * t;
    const Lanes fourth = second * second;
    const Lanes sixth = fourth * second;
    const Lanes even = (c(0) + c(2) * second) + (c(4) * fourth + c(6) * sixth);
    const Lanes odd = t * ((c(1) + c(3) * second) + (c(5) * fourth + c(7) * sixth));
    const Lanes slopeOfEven = 2 * t * (c(2) + c(4) * (2 * second) + c(6) * (3 * fourth));
    const Lanes slopeOfOdd =
        (c(1) + c(3) * (3 * second)) + (c(5) * (5 * fourth) + c(7) * (7 * sixth));
    return {{{even + odd, slopeOfOdd + slopeOfEven}, {even - odd, slopeOfOdd - slopeOfEven}}};
  }

  /// Each with parameters from −1 to 1 again.
  std::array<Arc, 2> halves() const;

  /// In coordinates with another origin and other units.
  Arc inGrid(const Vector<2>& origin, const Vector<2>& spacing) const;
};

/// They keep within this true distance of the contour.
std::vector<Arc> arcsAlong(const Contour& contour, const TabulatedMetric& metric, double deviation);

/// A part of an arc along which neither coordinate turns back.
struct Leg {
  const Arc* arc;
  double start;
  double end;
  Vector<2> from;
  Vector<2> to;

  /// The parts before and after a coordinate that lies between those of its ends.
  std::array<Leg, 2> splitAt(int axis, double coordinate) const;
};

void addLegsOf(const Arc& arc, std::vector<Leg>& legs);

} // namespace powercells
