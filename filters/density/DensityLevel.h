#pragma once

#include <vector>

namespace powercells {

/// The part of the domain where the density is close to one positive value.
struct DensityLevel {
  double density;
  double volume;
};

inline double massOf(const std::vector<DensityLevel>& levels) {
  double total = 0;
  for (const DensityLevel& level : levels) {
    total += level.density * level.volume;
  }
  return total;
}

/// Scales their volumes to give that mass. None are left if either has no mass.
inline std::vector<DensityLevel> withMass(std::vector<DensityLevel> levels, double mass) {
  const double before = massOf(levels);
  levels.resize(mass > 0 && before > 0 ? levels.size() : 0);
  for (DensityLevel& level : levels) {
    level.volume *= mass / before;
  }
  return levels;
}

} // namespace powercells
