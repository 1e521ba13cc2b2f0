#pragma once

#include "adapters/input/Cloud.h"
#include "support/Execution.h"

#include <string>

// A cloud may stay in shares, one on each process. Its rows then count on from share to share. All
// processes call these functions together.

namespace powercells {

/// Makes a share of each process's part, so that they add up to what `gathered` would give. All
/// then have the same arrays and field data.
Cloud shareOf(vtkDataSet* part, const Ranks& ranks, std::vector<std::string>& lost);

/// Moves the rows so that each share has one range of an array's values, and those rise from share
/// to share. Rows with one value keep their order.
Cloud inRangesOf(const char* name, vtkDataSet* share, const Execution& execution);

} // namespace powercells
