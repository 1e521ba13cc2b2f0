#pragma once

#include <cmath>

namespace powercells {

/// A function's value with its first two derivatives, which arithmetic carries along.
struct Jet {
  double value = 0;
  double slope = 0;
  double curvature = 0;

  bool isConstant() const { return slope == 0 && curvature == 0; }

  /// g of this, given g and its derivatives at this value.
  Jet through(double g, double gSlope, double gCurvature) const {
    return isConstant() ? Jet{g}
                        : Jet{g, gSlope * slope, gCurvature * slope * slope + gSlope * curvature};
  }
};

inline Jet operator-(const Jet& a) {
  return {-a.value, -a.slope, -a.curvature};
}

inline Jet operator+(const Jet& a, const Jet& b) {
  return {a.value + b.value, a.slope + b.slope, a.curvature + b.curvature};
}

inline Jet operator*(const Jet& a, const Jet& b) {
  return {a.value * b.value, a.slope * b.value + a.value * b.slope,
          a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature};
}

inline Jet operator*(double factor, const Jet& a) {
  return {factor * a.value, factor * a.slope, factor * a.curvature};
}

inline Jet operator/(const Jet& a, const Jet& b) {
  const double value = a.value / b.value;
  const double slope = (a.slope - value * b.slope) / b.value;
  return {value, slope, (a.curvature - 2 * slope * b.slope - value * b.curvature) / b.value};
}

inline Jet exp(const Jet& a) {
  const double value = std::exp(a.value);
  return a.through(value, value, value);
}

inline Jet log(const Jet& a) {
  return a.through(std::log(a.value), 1 / a.value, -1 / (a.value * a.value));
}

inline Jet pow(const Jet& a, const Jet& b) {
  if (!b.isConstant()) {
    return exp(b * log(a));
  }
  const double p = b.value;
  return a.through(std::pow(a.value, p), p * std::pow(a.value, p - 1),
                   p == 1 ? 0 : p * (p - 1) * std::pow(a.value, p - 2));
}

} // namespace powercells
