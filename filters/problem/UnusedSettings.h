#pragma once

#include "data/Frame.h"
#include "problem/DataByRole.h"

namespace powercells {

/// The request's settings that are not at their defaults, and whether each has an effect.
std::vector<SettingMade> settingsMadeIn(const Request& request, const DataByRole& inputs,
                                        const Frame& frame, bool hasDensityValues);

/// The same for those that tell how to read these seeds, which may be null.
std::vector<SettingMade> seedSettingsMadeIn(const SeedSettings& settings, const Cloud& seeds);

/// Warns of those that have no effect, unless they had one in an earlier run of the filter: the
/// panel hides such a setting, and the user has merely moved on. Adds the others to `usedBefore`.
void warnOfUnused(const std::vector<SettingMade>& settings, SettingsUsed& usedBefore,
                  Warnings& warnings);

} // namespace powercells
