#pragma once

#include "support/Compiler.h"

#include <cmath>
#include <cstdint>
#include <type_traits>

namespace powercells {

/// 128 bits in two's complement, with as much of a built-in integer's arithmetic as the predicates
/// use. Sums and products wrap.
template <bool IsSigned>
class TwoWords {
public:
  constexpr TwoWords() = default;

  template <typename Integer, typename = std::enable_if_t<std::is_integral_v<Integer>>>
  constexpr TwoWords(Integer value)
      : high_(std::is_signed_v<Integer> ? signOf(static_cast<Word>(value)) : 0),
        low_(static_cast<Word>(value)) {}

  /// Rounds towards zero. The value must fit.
  explicit TwoWords(double value)
      : high_(static_cast<Word>(std::abs(value) * 0x1p-64)),
        low_(static_cast<Word>(std::fmod(std::abs(value), 0x1p64))) {
    *this = value < 0 ? 0 - *this : *this;
  }

  explicit operator std::uint64_t() const { return low_; }
  explicit operator std::int64_t() const { return static_cast<std::int64_t>(low_); }

  /// Exact if a double can hold the value.
  explicit operator double() const {
    const TwoWords size = fill() != 0 ? 0 - *this : *this;
    const double result = static_cast<double>(size.high_) * 0x1p64 + static_cast<double>(size.low_);
    return fill() != 0 ? -result : result;
  }

  friend TwoWords operator+(TwoWords a, TwoWords b) {
    const Word low = a.low_ + b.low_;
    return {a.high_ + b.high_ + (low < a.low_ ? 1 : 0), low};
  }

  friend TwoWords operator-(TwoWords a, TwoWords b) {
    return {a.high_ - b.high_ - (a.low_ < b.low_ ? 1 : 0), a.low_ - b.low_};
  }

  friend TwoWords operator*(TwoWords a, TwoWords b) {
    constexpr Word half = 0xffffffffU;
    const Word first =
        (a.low_ >> 32U) * (b.low_ & half) + ((a.low_ & half) * (b.low_ & half) >> 32U);
    const Word second = (a.low_ & half) * (b.low_ >> 32U) + (first & half);
    const Word carry = (a.low_ >> 32U) * (b.low_ >> 32U) + (first >> 32U) + (second >> 32U);
    return {carry + a.high_ * b.low_ + a.low_ * b.high_, a.low_ * b.low_};
  }

  /// By fewer than 64 bits.
  TwoWords operator<<(int bits) const {
    return bits == 0 ? *this : TwoWords(high_ << bits | low_ >> (64 - bits), low_ << bits);
  }

  /// By 1 to 64 bits.
  TwoWords operator>>(int bits) const {
    return bits == 64 ? TwoWords(fill(), high_)
                      : TwoWords(high_ >> bits | fill() << (64 - bits),
                                 low_ >> bits | high_ << (64 - bits));
  }

  TwoWords& operator+=(TwoWords other) { return *this = *this + other; }
  TwoWords& operator>>=(int bits) { return *this = *this >> bits; }

  friend bool operator==(TwoWords a, TwoWords b) { return a.high_ == b.high_ && a.low_ == b.low_; }
  friend bool operator>(TwoWords a, TwoWords b) { return b < a; }
  friend bool operator<(TwoWords a, TwoWords b) {
    if (a.fill() != b.fill()) {
      return a.fill() != 0;
    }
    return a.high_ != b.high_ ? a.high_ < b.high_ : a.low_ < b.low_;
  }

private:
  using Word = std::uint64_t;

  constexpr TwoWords(Word high, Word low) : high_(high), low_(low) {}
  static constexpr Word signOf(Word word) { return 0 - (word >> 63U); }
  /// The word that would follow the high one.
  Word fill() const { return IsSigned ? signOf(high_) : 0; }

  Word high_ = 0;
  Word low_ = 0;
};

#if defined(POWERCELLS_GNU_EXTENSIONS) && defined(__SIZEOF_INT128__)
using Int128 = __int128_t;
using Uint128 = __uint128_t;
#else
using Int128 = TwoWords<true>;
using Uint128 = TwoWords<false>;
#endif

} // namespace powercells
