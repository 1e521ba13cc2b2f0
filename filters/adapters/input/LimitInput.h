#pragma once

#include "adapters/input/SeedInput.h"
#include "solver/transport/MassLimits.h"

namespace powercells {

/// The arrays are those of so many seeds, and may be null. Throws InputError unless the seeds can
/// share the total mass within the limits.
MassLimits readLimits(const LimitSettings& settings, vtkDataSetAttributes* arrays, int seedCount,
                      double totalMass);

} // namespace powercells
