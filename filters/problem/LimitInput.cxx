#include "problem/LimitInput.h"

#include "medium/limited/LimitedMedium.h"
#include "support/Error.h"

#include <iomanip>

namespace powercells {
namespace {

std::vector<double> capacitiesIn(const Array& array, const LimitSettings& settings) {
  std::vector<double> capacities(array.rows);
  for (int row = 0; row < count(capacities); ++row) {
    const double value = array(row);
    if (value < 0) {
      throw InputError("The seed in row ", row, " has the capacity ", value, " in \"",
                       settings.capacityArray,
                       "\". Give a positive number, or 0 for `MaximumMass`.");
    }
    if (value > 0 && value < settings.least) {
      throw InputError("The seed in row ", row, " has the capacity ", value,
                       ", which is below the `MinimumMass` of ", settings.least,
                       ". Raise the one or lower the other.");
    }
    capacities[row] = std::isnan(value) ? 0 : value;
  }
  return capacities;
}

} // namespace

MassLimits readLimits(const LimitSettings& settings, const std::optional<Arrays>& arrays,
                      int seedCount, double totalMass) {
  MassLimits limits = limitsOfAll(settings);
  if (limits.least > limits.most) {
    throw InputError("`MinimumMass` is ", limits.least, ", which is above the `MaximumMass` of ",
                     limits.most, ". Lower the one or raise the other.");
  }
  if (!settings.capacityArray.empty()) {
    limits.capacities =
        capacitiesIn(numbersOfSeeds(arrays, settings.capacityArray, "`CapacityArray`"), settings);
  }
  double room = 0;
  for (int id = 0; id < seedCount; ++id) {
    room += limits.mostOf(id);
  }
  if (room < (1 - slackOfLimits) * totalMass) {
    throw InputError(
        "The capacities of the ", seedCount, " seeds sum to ", std::setprecision(9), room,
        ", which cannot hold the total mass of ", totalMass, ". Raise `MaximumMass`",
        limits.capacities.empty() ? "" : " or those in `CapacityArray`", ", or use more seeds.");
  }
  if (limits.least * seedCount > (1 + slackOfLimits) * totalMass) {
    throw InputError("`MinimumMass` is ", std::setprecision(9), limits.least, ", so the ",
                     seedCount, " seeds need ", limits.least * seedCount,
                     ", but the total mass is only ", totalMass, ". Lower it to ",
                     totalMass / seedCount, " or less, or use fewer seeds.");
  }
  return limits;
}

} // namespace powercells
