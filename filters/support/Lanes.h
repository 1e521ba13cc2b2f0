#pragma once

#include "support/Compiler.h"

#include <array>
#include <cmath>
#include <cstring>

namespace powercells {

// POWERCELLS_VECTORISED's two compilations pass vectors differently, so no call may carry one.

/// Four doubles that are worked on at once. Eigen fixes its instructions when it is compiled.
struct Lanes {
#ifdef POWERCELLS_GNU_EXTENSIONS
  using Native [[gnu::vector_size(32), gnu::aligned(8)]] = double;
  using Half [[gnu::vector_size(16)]] = double;
  /// GCC's memcpy moves it in halves, and reading those as one stalls the processor.
  using Alias [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;
#else
  using Native = double[4];
#endif
  Native values;

  Lanes() = default;
#ifdef POWERCELLS_SHUFFLES
  /// In POWERCELLS_VECTORISED, GCC sets a list of four one by one, and again in each round of a
  /// loop.
  POWERCELLS_INLINE Lanes(double all)
      : values(__builtin_shufflevector(Half{all, all}, Half{all, all}, 0, 0, 0, 0)) {}
#else
  POWERCELLS_INLINE Lanes(double all) : values{all, all, all, all} {}
#endif
  POWERCELLS_INLINE Lanes(double a, double b, double c, double d) : values{a, b, c, d} {}
#ifdef POWERCELLS_GNU_EXTENSIONS
  POWERCELLS_INLINE explicit Lanes(const Native& native) : values(native) {}
#endif

  POWERCELLS_INLINE static Lanes load(const double* four) {
    return {four[0], four[1], four[2], four[3]};
  }

  /// Of a record of four doubles, in one load.
  template <typename Record>
  POWERCELLS_INLINE static Lanes copyOf(const Record& record) {
    static_assert(sizeof(Record) == sizeof(Native));
#ifdef POWERCELLS_GNU_EXTENSIONS
    return Lanes(Native(*static_cast<const Alias*>(static_cast<const void*>(&record))));
#else
    Lanes lanes;
    std::memcpy(&lanes.values, &record, sizeof(Native));
    return lanes;
#endif
  }

  POWERCELLS_INLINE void store(double* four) const {
#ifdef POWERCELLS_GNU_EXTENSIONS
    *static_cast<Alias*>(static_cast<void*>(four)) = values;
#else
    std::memcpy(four, &values, sizeof(Native));
#endif
  }

  POWERCELLS_INLINE double operator[](int lane) const {
    return values[lane];
  }
  POWERCELLS_INLINE double sum() const {
    return (values[0] + values[1]) + (values[2] + values[3]);
  }

  /// With lane k ^ Bits in the place of lane k.
  template <int Bits>
  POWERCELLS_INLINE Lanes exchanged() const {
    return {values[Bits], values[1 ^ Bits], values[2 ^ Bits], values[3 ^ Bits]};
  }
};

/// The lanes that an expression in x and y gives, where those are the lanes of a and b.
#ifdef POWERCELLS_GNU_EXTENSIONS
#define POWERCELLS_EACH_LANE(expression)                                                           \
  const Lanes::Native x = a.values;                                                                \
  const Lanes::Native y = b.values;                                                                \
  return Lanes(expression)
#else
#define POWERCELLS_EACH_LANE(expression)                                                           \
  const auto each = [](double x, double y) { return expression; };                                 \
  return Lanes(each(a[0], b[0]), each(a[1], b[1]), each(a[2], b[2]), each(a[3], b[3]))
#endif

POWERCELLS_INLINE Lanes operator+(const Lanes& a, const Lanes& b) {
  POWERCELLS_EACH_LANE(x + y);
}
POWERCELLS_INLINE Lanes operator-(const Lanes& a, const Lanes& b) {
  POWERCELLS_EACH_LANE(x - y);
}
POWERCELLS_INLINE Lanes operator*(const Lanes& a, const Lanes& b) {
  POWERCELLS_EACH_LANE(x * y);
}
POWERCELLS_INLINE Lanes operator/(const Lanes& a, const Lanes& b) {
  POWERCELLS_EACH_LANE(x / y);
}
POWERCELLS_INLINE Lanes min(const Lanes& a, const Lanes& b) {
  POWERCELLS_EACH_LANE(y < x ? y : x);
}
POWERCELLS_INLINE Lanes max(const Lanes& a, const Lanes& b) {
  POWERCELLS_EACH_LANE(x < y ? y : x);
}

#undef POWERCELLS_EACH_LANE

/// 0 in the lanes where a < b, and `value` in the others.
POWERCELLS_INLINE Lanes unlessBelow(const Lanes& a, const Lanes& b, const Lanes& value) {
#ifdef POWERCELLS_GNU_EXTENSIONS
  return Lanes(a.values < b.values ? Lanes::Native{} : value.values);
#else
  const auto each = [&](int lane) { return a[lane] < b[lane] ? 0 : value[lane]; };
  return {each(0), each(1), each(2), each(3)};
#endif
}

/// Four of the eight lanes of a and b.
template <int... Picks>
POWERCELLS_INLINE Lanes picked(const Lanes& a, const Lanes& b) {
#ifdef POWERCELLS_SHUFFLES
  return Lanes(__builtin_shufflevector(a.values, b.values, Picks...));
#else
  return {(Picks < 4 ? a : b)[Picks % 4]...};
#endif
}

/// With lane j of the k-th in lane k of the j-th.
POWERCELLS_INLINE std::array<Lanes, 4> transposed(const std::array<Lanes, 4>& rows) {
  const Lanes a = picked<0, 1, 4, 5>(rows[0], rows[2]);
  const Lanes b = picked<0, 1, 4, 5>(rows[1], rows[3]);
  const Lanes c = picked<2, 3, 6, 7>(rows[0], rows[2]);
  const Lanes d = picked<2, 3, 6, 7>(rows[1], rows[3]);
  return {picked<0, 4, 2, 6>(a, b), picked<1, 5, 3, 7>(a, b), picked<0, 4, 2, 6>(c, d),
          picked<1, 5, 3, 7>(c, d)};
}

POWERCELLS_INLINE void operator+=(Lanes& a, const Lanes& b) {
  a = a + b;
}
POWERCELLS_INLINE void operator-=(Lanes& a, const Lanes& b) {
  a = a - b;
}
POWERCELLS_INLINE Lanes abs(const Lanes& a) {
  return max(a, a * -1.0);
}
/// The period, its negative or 0: what brings a gap within half a period. That may be infinite.
POWERCELLS_INLINE Lanes shiftToNearest(const Lanes& gap, double period) {
  return unlessBelow(-period / 2, gap, period) - unlessBelow(gap, period / 2, period);
}
/// For values below 2⁵¹, whose fraction the sum rounds away.
POWERCELLS_INLINE Lanes nearestInteger(const Lanes& a) {
  return (a + 0x1.8p52) - 0x1.8p52;
}
POWERCELLS_INLINE Lanes sqrt(const Lanes& a) {
  return {std::sqrt(a[0]), std::sqrt(a[1]), std::sqrt(a[2]), std::sqrt(a[3])};
}

} // namespace powercells
