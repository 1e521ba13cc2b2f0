#pragma once

#include "support/Lanes.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <limits>

namespace powercells {

/// Raises numbers to one power, to the last place or two, in a fraction of the time of std::pow.
/// Tables hold the powers of a number's leading bits, and a short series gives the rest. A small
/// multiple of a half, which a whole p gives, takes only products and a root.
class Power {
public:
  explicit Power(double exponent);

  /// For x ≥ 0. It takes 0 for the least normal number.
  double operator()(double x) const {
    if (isPlain_) {
      return plainPowerOf(std::max(x, leastNormal));
    }
    const Parts parts = partsOf(x);
    return parts.factor * seriesAt(parts.ratio - 1);
  }

  POWERCELLS_INLINE Lanes ofFour(const Lanes& x) const {
    if (isPlain_) {
      return plainPowerOf(max(x, leastNormal));
    }
    const std::array<Parts, 4> parts{partsOf(x[0]), partsOf(x[1]), partsOf(x[2]), partsOf(x[3])};
    return Lanes(parts[0].factor, parts[1].factor, parts[2].factor, parts[3].factor) *
           seriesAt(Lanes(parts[0].ratio, parts[1].ratio, parts[2].ratio, parts[3].ratio) - 1);
  }

private:
  static constexpr double leastNormal = std::numeric_limits<double>::min();

  struct Segment {
    double inverse;
    double value;
  };

  /// The power of a number near x, and x over that number.
  struct Parts {
    double factor;
    double ratio;
  };

  POWERCELLS_INLINE Parts partsOf(double x) const {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &x, sizeof bits);
    const std::uint64_t bitsOfMantissa = (bits << 12U >> 12U) | (std::uint64_t{1023} << 52U);
    double mantissa = 0;
    std::memcpy(&mantissa, &bitsOfMantissa, sizeof mantissa);
    const Segment& segment = segments_[(bits >> 44U) % segments_.size()];
    return {octaves_[(bits >> 52U) % octaves_.size()] * segment.value, mantissa * segment.inverse};
  }

  template <typename Number>
  POWERCELLS_INLINE Number seriesAt(const Number& z) const {
    const Number square = z * z;
    const auto& [a, b, c, d, e] = series_;
    return 1 + (a * z + square * ((b + c * z) + square * (d + e * z)));
  }

  template <typename Number>
  POWERCELLS_INLINE Number plainPowerOf(const Number& x) const {
    using std::sqrt;
    Number power = 1;
    if (halves_ % 2 != 0) {
      power = sqrt(x);
    }
    for (int left = std::abs(halves_); left >= 2; left -= 2) {
      power = power * x;
    }
    if (halves_ < 0) {
      power = 1 / power;
    }
    return power;
  }

  int halves_;
  bool isPlain_;
  std::array<double, 2048> octaves_{};
  std::array<Segment, 256> segments_{};
  std::array<double, 5> series_{};
};

} // namespace powercells
