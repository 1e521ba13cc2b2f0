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

} // namespace powercells
