#pragma once

#include "adapters/input/DataByRole.h"
#include "adapters/pipeline/Frame.h"

namespace powercells {

/// The request's settings that are not at their defaults, and whether each has an effect.
std::vector<Setting> settingsMadeIn(const Request& request, const DataByRole& inputs,
                                    const Frame& frame, bool hasDensityValues);

/// The same for those that tell how to read these seeds, which may be null.
std::vector<Setting> seedSettingsMadeIn(const SeedSettings& settings, vtkDataSet* seeds);

/// Warns of those that have no effect, unless they had one in an earlier run of the filter: the
/// panel hides such a setting, and the user has merely moved on. Adds the others to `usedBefore`.
void warnOfUnused(const std::vector<Setting>& settings, SettingsUsed& usedBefore,
                  Warnings& warnings);

} // namespace powercells
