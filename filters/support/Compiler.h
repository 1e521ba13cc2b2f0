#pragma once

// Hints and instructions that only some compilers have. None of them changes a result.

#include <cstdint>

#if defined(__GNUC__) && !defined(POWERCELLS_PORTABLE)
#define POWERCELLS_GNU_EXTENSIONS
#if defined(__clang__) || __GNUC__ >= 12
#define POWERCELLS_SHUFFLES
#endif
#endif

#ifdef POWERCELLS_GNU_EXTENSIONS
#define POWERCELLS_INLINE [[gnu::always_inline]] inline
#define POWERCELLS_NEVER_INLINE [[gnu::noinline]]
/// Inlines all that a function calls.
#define POWERCELLS_FLATTEN [[gnu::flatten]]
/// Writes out the next loop, which has at most 8 rounds.
#define POWERCELLS_UNROLL _Pragma("GCC unroll 8")
#else
#define POWERCELLS_INLINE inline
#define POWERCELLS_NEVER_INLINE
#define POWERCELLS_FLATTEN
#define POWERCELLS_UNROLL
#endif

/// Compiles a function, with all that it calls, once for any x86-64 and once for AVX2, to be chosen
/// when the library loads. Both give the same bits, since no operations are fused or reordered.
#if defined(POWERCELLS_GNU_EXTENSIONS) && defined(__x86_64__) && defined(__linux__) &&             \
    !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define POWERCELLS_VECTORISED [[gnu::flatten, gnu::target_clones("avx2", "default")]]
#else
#define POWERCELLS_VECTORISED POWERCELLS_FLATTEN
#endif

namespace powercells {

/// The widest floating-point type. With Microsoft's compiler and on Apple's processors it is no
/// wider than a double.
#ifdef POWERCELLS_PORTABLE
using WidestFloat = double;
#else
using WidestFloat = long double;
#endif

/// Starts fetching what will soon be read or written.
POWERCELLS_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifdef POWERCELLS_GNU_EXTENSIONS
  __builtin_prefetch(address);
#endif
}

/// Some bit must be set.
constexpr int trailingZeros(std::uint64_t bits) {
#ifdef POWERCELLS_GNU_EXTENSIONS
  return __builtin_ctzll(bits);
#else
  int zeros = 0;
  for (; (bits & 1U) == 0; bits >>= 1U) {
    ++zeros;
  }
  return zeros;
#endif
}

} // namespace powercells
