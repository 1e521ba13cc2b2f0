#pragma once

#include "problem/SeedInput.h"
#include "solver/transport/MassLimits.h"

namespace powercells {

/// Without the seeds' own capacities.
inline MassLimits limitsOfAll(const LimitSettings& settings) {
  MassLimits limits;
  limits.least = settings.least;
  if (settings.most > 0) {
    limits.most = settings.most;
  }
  return limits;
}

/// The arrays are those of so many seeds, and may be null. Throws InputError unless the seeds can
/// share the total mass within the limits.
MassLimits readLimits(const LimitSettings& settings, const std::optional<Arrays>& arrays,
                      int seedCount, double totalMass);

} // namespace powercells
