#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Execution.h"
#include "support/Vector.h"

namespace powercells {

struct LabelSettings {
  bool onPoints = false;
  bool copiesArrays = false;
  std::array<int, 3> periodic{};
  SeedSettings seeds;
};

/// Adds SeedId to each block of the input's data.
void addLabels(const Source& input, const Source& seeds, const LabelSettings& settings,
               SettingsUsed& usedBefore, Warnings& warnings, const Execution& execution);

} // namespace powercells
