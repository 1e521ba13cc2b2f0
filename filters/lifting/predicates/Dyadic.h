#pragma once

#include "support/Compiler.h"

#include <array>
#include <cstdint>

namespace powercells {

/// An exact number ±n · 2^(64k): doubles, and their sums and products, without rounding, overflow
/// or underflow. It has room for any polynomial of degree six in doubles.
class Dyadic {
public:
  Dyadic() = default;
  /// The value must be finite.
  explicit Dyadic(double value);
  Dyadic(const Dyadic& other) { *this = other; }
  Dyadic& operator=(const Dyadic& other);
  ~Dyadic() = default;

  static Dyadic difference(double a, double b) { return Dyadic(a) - Dyadic(b); }

  int sign() const { return size_ == 0 ? 0 : negative_ ? -1 : 1; }

  Dyadic operator-() const;
  friend Dyadic operator+(const Dyadic& a, const Dyadic& b) { return sum(a, b, b.negative_); }
  friend Dyadic operator-(const Dyadic& a, const Dyadic& b) { return sum(a, b, !b.negative_); }
  friend Dyadic operator*(const Dyadic& a, const Dyadic& b);

  /// a / b, to within one unit in the last place.
  friend double quotient(const Dyadic& a, const Dyadic& b);

private:
  using Limb = std::uint64_t;
  /// Doubles span 2098 bits, which touch 34 limbs.
  static constexpr int capacity = 6 * 34 + 2;

  static Dyadic sum(const Dyadic& a, const Dyadic& b, bool bIsNegative);
  static bool smallerInMagnitude(const Dyadic& a, const Dyadic& b);
  int end() const { return exponent_ + size_; }
  Limb limbAt(int exponent) const {
    return exponent >= exponent_ && exponent < end() ? limbs_[exponent - exponent_] : 0;
  }
  /// The value divided by 2^(64 (end() − 1)), rounded.
  WidestFloat leadingPart() const;
  void trim();

  /// Least significant first. Only the first size_ are set, and the outer two are not zero.
  std::array<Limb, capacity> limbs_;
  int size_ = 0;
  int exponent_ = 0;
  bool negative_ = false;
};

} // namespace powercells
