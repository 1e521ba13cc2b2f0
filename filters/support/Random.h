#pragma once

#include <cmath>
#include <cstdint>

namespace powercells {

/// Scrambles 64 bits, with the constants of SplitMix64 (Steele, Lea and Flood 2014).
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Random numbers that are the same on every platform, unlike the standard distributions.
class Random {
public:
  explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

  /// An independent stream for each index, so that results do not depend on the order of work.
  Random fork(std::uint64_t index) const { return Random(state_ ^ scramble(index)); }

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(scramble(state_++) >> 11U) * 0x1p-53; }

  /// With mean 0 and variance 1 (Marsaglia and Bray 1964).
  double normal();

private:
  std::uint64_t state_;
};

} // namespace powercells
