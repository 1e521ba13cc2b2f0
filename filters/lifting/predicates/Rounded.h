#pragma once

#include <cmath>
#include <limits>

namespace powercells {

/// A floating-point result that carries what it would be if no term cancelled another. After k
/// roundings in a row its error is at most k half-epsilons of that magnitude, so one formula serves
/// as a filter here and as the exact answer in Dyadic (Burnikel, Funke and Seel 2001).
template <typename Real>
struct Rounded {
  Real value = 0;
  Real magnitude = 0;

  Rounded() = default;
  explicit Rounded(Real exact) : value(exact), magnitude(std::abs(exact)) {}
  Rounded(Real value, Real magnitude) : value(value), magnitude(magnitude) {}

  /// Two inputs are exact, so their difference is rounded relative to itself.
  static Rounded difference(Real a, Real b) { return Rounded(a - b); }

  Rounded operator-() const { return {-value, magnitude}; }
  Rounded operator+(const Rounded& b) const { return {value + b.value, magnitude + b.magnitude}; }
  Rounded operator-(const Rounded& b) const { return {value - b.value, magnitude + b.magnitude}; }
  Rounded operator*(const Rounded& b) const { return {value * b.value, magnitude * b.magnitude}; }

  /// Holds for up to 32 roundings, which no predicate reaches, and allows for underflow in
  /// products of factors below 1e100. An overflow makes the sign uncertain.
  bool hasCertainSign() const {
    return std::abs(value) > 16 * std::numeric_limits<Real>::epsilon() * magnitude + Real(1e-200);
  }
};

} // namespace powercells
