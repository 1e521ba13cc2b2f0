#pragma once

#include "medium/State.h"

namespace powercells {

/// Bounds on the masses of cells, by their seeds.
struct MassLimits {
  double least = 0;
  double most = infinity;
  /// Takes the place of `most` for the seeds where it is above 0. It may be short or empty.
  std::vector<double> capacities;

  double mostOf(SeedId seedId) const {
    return seedId < count(capacities) && capacities[seedId] > 0 ? capacities[seedId] : most;
  }

  /// By what share of a bound a mass is beyond it, or 0.
  double excessOf(SeedId seedId, double mass) const {
    return std::max({mass / mostOf(seedId) - 1, least > 0 ? 1 - mass / least : 0, 0.0});
  }
};

} // namespace powercells
