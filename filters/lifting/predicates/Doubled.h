#pragma once

#include <cmath>
#include <limits>

namespace powercells {

/// Like Rounded, with twice the digits: its value is the sum of two doubles (Dekker 1971). It
/// settles near ties, such as rounded symmetries make, in a tenth of the time that Dyadic takes.
struct Doubled {
  double value = 0;
  /// What rounding has left out of the value.
  double rest = 0;
  double magnitude = 0;

  /// The error of a predicate's 32 operations at most, in units of its magnitude.
  static constexpr double precision =
      256 * std::numeric_limits<double>::epsilon() * std::numeric_limits<double>::epsilon();

  Doubled() = default;
  explicit Doubled(double exact) : value(exact), magnitude(std::abs(exact)) {}
  Doubled(double value, double rest, double magnitude)
      : value(value), rest(rest), magnitude(magnitude) {}

  static Doubled difference(double a, double b) { return sumOf(a, -b, std::abs(a - b)); }

  Doubled operator-() const { return {-value, -rest, magnitude}; }
  Doubled operator-(const Doubled& b) const { return *this + -b; }

  Doubled operator+(const Doubled& b) const {
    const Doubled sum = sumOf(value, b.value, 0);
    return sumOf(sum.value, sum.rest + (rest + b.rest), magnitude + b.magnitude);
  }

  Doubled operator*(const Doubled& b) const {
    const double high = upperHalfOf(value);
    const double otherHigh = upperHalfOf(b.value);
    const double low = value - high;
    const double otherLow = b.value - otherHigh;
    const double product = value * b.value;
    const double lost =
        ((high * otherHigh - product) + high * otherLow + low * otherHigh) + low * otherLow;
    return sumOf(product, lost + (value * b.rest + rest * b.value), magnitude * b.magnitude);
  }

  /// It allows for underflow as Rounded does. An overflow leaves a value that is not a number.
  bool hasCertainSign() const { return std::abs(value) > precision * magnitude + 1e-200; }

private:
  /// With no error.
  static Doubled sumOf(double a, double b, double magnitude) {
    const double sum = a + b;
    const double fromB = sum - a;
    return {sum, (a - (sum - fromB)) + (b - fromB), magnitude};
  }

  /// The first 26 bits, whose products are exact.
  static double upperHalfOf(double x) {
    const double shifted = (0x1p27 + 1) * x;
    return shifted - (shifted - x);
  }
};

} // namespace powercells
