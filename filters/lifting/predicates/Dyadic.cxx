#include "lifting/predicates/Dyadic.h"

#include "support/Int128.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

namespace powercells {

Dyadic::Dyadic(double value) : size_(2), negative_(value < 0) {
  Limb bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  constexpr Limb hiddenBit = Limb{1} << 52U;
  const auto biased = static_cast<int>((bits >> 52U) & 0x7ffU);
  const Limb mantissa = (bits & (hiddenBit - 1)) | (biased == 0 ? 0 : hiddenBit);
  // The value is mantissa · 2^(biased − 1075), and 1088 is the next multiple of 64.
  const int shift = std::max(biased, 1) - 1075 + 1088;
  const Uint128 shifted = Uint128{mantissa} << (shift % 64);
  limbs_[0] = static_cast<Limb>(shifted);
  limbs_[1] = static_cast<Limb>(shifted >> 64U);
  exponent_ = shift / 64 - 1088 / 64;
  trim();
}

Dyadic& Dyadic::operator=(const Dyadic& other) {
  if (this != &other) {
    size_ = other.size_;
    exponent_ = other.exponent_;
    negative_ = other.negative_;
    std::copy_n(other.limbs_.begin(), size_, limbs_.begin());
  }
  return *this;
}

Dyadic Dyadic::operator-() const {
  Dyadic result = *this;
  result.negative_ = !negative_;
  return result;
}

void Dyadic::trim() {
  while (size_ > 0 && limbs_[size_ - 1] == 0) {
    --size_;
  }
  int zeros = 0;
  while (zeros < size_ && limbs_[zeros] == 0) {
    ++zeros;
  }
  if (zeros > 0) {
    std::copy(limbs_.begin() + zeros, limbs_.begin() + size_, limbs_.begin());
    size_ -= zeros;
    exponent_ += zeros;
  }
}

bool Dyadic::smallerInMagnitude(const Dyadic& a, const Dyadic& b) {
  for (int k = std::max(a.end(), b.end()) - 1; k >= std::min(a.exponent_, b.exponent_); --k) {
    if (a.limbAt(k) != b.limbAt(k)) {
      return a.limbAt(k) < b.limbAt(k);
    }
  }
  return false;
}

Dyadic Dyadic::sum(const Dyadic& a, const Dyadic& b, bool bIsNegative) {
  Dyadic result;
  if (a.size_ == 0 || b.size_ == 0) {
    result = b.size_ == 0 ? a : b;
    result.negative_ = b.size_ == 0 ? a.negative_ : bIsNegative;
    return result;
  }
  const bool subtract = a.negative_ != bIsNegative;
  const bool swapped = subtract && smallerInMagnitude(a, b);
  const Dyadic& first = swapped ? b : a;
  const Dyadic& second = swapped ? a : b;
  result.negative_ = swapped ? bIsNegative : a.negative_;
  result.exponent_ = std::min(a.exponent_, b.exponent_);
  result.size_ = std::max(a.end(), b.end()) + 1 - result.exponent_;
  Limb carry = 0;
  for (int k = 0; k < result.size_; ++k) {
    const Uint128 left = first.limbAt(result.exponent_ + k);
    const Uint128 right = Uint128{second.limbAt(result.exponent_ + k)} + carry;
    const Uint128 digit = subtract ? left - right : left + right;
    result.limbs_[k] = static_cast<Limb>(digit);
    carry = static_cast<Limb>(digit >> 64U) & 1U;
  }
  result.trim();
  return result;
}

Dyadic operator*(const Dyadic& a, const Dyadic& b) {
  Dyadic result;
  result.negative_ = a.negative_ != b.negative_;
  result.exponent_ = a.exponent_ + b.exponent_;
  result.size_ = a.size_ + b.size_;
  std::fill_n(result.limbs_.begin(), result.size_, 0);
  for (int i = 0; i < a.size_; ++i) {
    Dyadic::Limb carry = 0;
    for (int j = 0; j < b.size_; ++j) {
      const Uint128 digit = Uint128{a.limbs_[i]} * b.limbs_[j] + result.limbs_[i + j] + carry;
      result.limbs_[i + j] = static_cast<Dyadic::Limb>(digit);
      carry = static_cast<Dyadic::Limb>(digit >> 64U);
    }
    result.limbs_[i + b.size_] = carry;
  }
  result.trim();
  return result;
}

WidestFloat Dyadic::leadingPart() const {
  return sign() * (static_cast<WidestFloat>(limbAt(end() - 1)) +
                   static_cast<WidestFloat>(limbAt(end() - 2)) * 0x1p-64);
}

double quotient(const Dyadic& a, const Dyadic& b) {
  const auto roughly = [&b](const Dyadic& dividend) {
    return static_cast<double>(
        std::ldexp(dividend.leadingPart() / b.leadingPart(), 64 * (dividend.end() - b.end())));
  };
  // Plain doubles miss by up to three units, so the exact remainder must correct them.
  constexpr bool isWide = std::numeric_limits<WidestFloat>::digits >= 64;
  const double first = roughly(a);
  return isWide || !std::isfinite(first) ? first : first + roughly(a - Dyadic(first) * b);
}

} // namespace powercells
