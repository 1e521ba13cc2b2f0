#pragma once

#include "lifting/predicates/Doubled.h"
#include "lifting/predicates/Dyadic.h"

#include <array>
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

/// Rows of any number type. Eigen is not used here, because error bounds rest on the exact order
/// of the operations.
template <typename Number, int Rows, int Columns = Rows>
using Rectangle = std::array<std::array<Number, Columns>, Rows>;

/// The minor of rows a and b in columns i and j.
template <typename Row>
inline auto minorOf(const Row& a, const Row& b, int i, int j) {
  return a[i] * b[j] - a[j] * b[i];
}

template <typename Number>
inline Number determinant(const Rectangle<Number, 2>& m) {
  return minorOf(m[0], m[1], 0, 1);
}

template <typename Number>
inline Number determinant(const Rectangle<Number, 3>& m) {
  return m[0][2] * minorOf(m[1], m[2], 0, 1) - m[1][2] * minorOf(m[0], m[2], 0, 1) +
         m[2][2] * minorOf(m[0], m[1], 0, 1);
}

template <typename Number>
inline Number determinant(const Rectangle<Number, 4>& m) {
  const auto term = [&m](int a, int b, int c, int d) {
    return minorOf(m[a], m[b], 0, 1) * minorOf(m[c], m[d], 2, 3);
  };
  return (term(0, 1, 2, 3) + term(2, 3, 0, 1)) - (term(0, 2, 1, 3) + term(1, 3, 0, 2)) +
         (term(0, 3, 1, 2) + term(1, 2, 0, 3));
}

/// The exact sign of a polynomial. `evaluate(zero)` computes it in the number type of its argument.
template <typename Polynomial>
int exactSign(const Polynomial& evaluate) {
  const Rounded<double> estimate = evaluate(Rounded<double>());
  if (estimate.hasCertainSign()) {
    return estimate.value > 0 ? 1 : -1;
  }
  if (const Doubled closer = evaluate(Doubled()); closer.hasCertainSign()) {
    return closer.value > 0 ? 1 : -1;
  }
  return evaluate(Dyadic(0.0)).sign();
}

} // namespace powercells
