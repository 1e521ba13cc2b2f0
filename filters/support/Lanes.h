#pragma once

/// Compiles a function, with all that it calls, once for any x86-64 and once for AVX2, to be chosen
/// when the library loads. Both give the same bits, since no operations are fused or reordered.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define POWERCELLS_VECTORISED [[gnu::flatten, gnu::target_clones("avx2", "default")]]
#else
#define POWERCELLS_VECTORISED [[gnu::flatten]]
#endif

// The two compilations pass vectors differently, so no call may carry one.
#define POWERCELLS_INLINE [[gnu::always_inline]] inline

namespace powercells {

/// Four doubles that are worked on at once. Eigen fixes its instructions when it is compiled.
struct Lanes {
  using Native [[gnu::vector_size(32), gnu::aligned(8)]] = double;
  Native values;

  Lanes() = default;
  POWERCELLS_INLINE Lanes(double all) : values{all, all, all, all} {}
  POWERCELLS_INLINE Lanes(double a, double b, double c, double d) : values{a, b, c, d} {}
  POWERCELLS_INLINE explicit Lanes(const Native& native) : values(native) {}

  POWERCELLS_INLINE static Lanes load(const double* four) {
    return {four[0], four[1], four[2], four[3]};
  }

  POWERCELLS_INLINE double operator[](int lane) const { return values[lane]; }
  POWERCELLS_INLINE double sum() const { return (values[0] + values[1]) + (values[2] + values[3]); }

  POWERCELLS_INLINE void operator+=(const Lanes& other) { values += other.values; }
  POWERCELLS_INLINE void operator-=(const Lanes& other) { values -= other.values; }
};

POWERCELLS_INLINE Lanes operator+(const Lanes& a, const Lanes& b) {
  return Lanes(a.values + b.values);
}
POWERCELLS_INLINE Lanes operator-(const Lanes& a, const Lanes& b) {
  return Lanes(a.values - b.values);
}
POWERCELLS_INLINE Lanes operator*(const Lanes& a, const Lanes& b) {
  return Lanes(a.values * b.values);
}
POWERCELLS_INLINE Lanes operator/(const Lanes& a, const Lanes& b) {
  return Lanes(a.values / b.values);
}

POWERCELLS_INLINE Lanes min(const Lanes& a, const Lanes& b) {
  return Lanes(b.values < a.values ? b.values : a.values);
}
POWERCELLS_INLINE Lanes max(const Lanes& a, const Lanes& b) {
  return Lanes(a.values < b.values ? b.values : a.values);
}
POWERCELLS_INLINE Lanes abs(const Lanes& a) {
  return max(a, Lanes(-a.values));
}

} // namespace powercells
