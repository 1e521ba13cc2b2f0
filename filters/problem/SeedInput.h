#pragma once

#include "data/Frame.h"
#include "data/Gathering.h"
#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "settings/Request.h"

namespace powercells {

template <int D>
struct Seeds {
  /// A solver may take these. The fixed ones come first.
  Generators<D> generators;
  /// On all processes together.
  SeedId count = 0;
  int fixedCount = 0;
  /// A tuple for each seed, or this process's share of those. Nothing if all were drawn.
  std::optional<Arrays> arrays;
  /// Whether those that are not fixed are neither given nor described by a table.
  bool areSampled = false;
  /// Whether their places are drawn, as they are for a table of sizes too.
  bool areDrawn = false;
  /// If so, the generators are only this process's, and have these ids.
  bool areDivided = false;
  std::vector<SeedId> ids;
};

/// The places of what seedCloudOf gives, with no weights. Messages call one a `name`.
template <int D>
Generators<D> placesOf(const Data& cloud, const char* name, const Frame& frame,
                       const Domain<D>& domain, Warnings& warnings, const Ranks& holders = oneRank);

/// Warns of seeds that are at one place, or throws InputError if the settings forbid that.
template <int D>
void checkCoincidences(Seeds<D>& seeds, const SeedSettings& settings, const Domain<D>& domain,
                       Warnings& warnings, const Execution& execution);

/// The cloud's arrays, without those that describe the cells of an earlier result and that not
/// every filter writes afresh. Nothing if it is null.
std::optional<Arrays> lastingArraysOf(const Cloud& cloud);

/// For so many seeds that have no cell because of a column that was taken for their weights.
std::string guessedWeightsWarning(const std::string& column, std::int64_t hiddenCount);

/// Checked, and 0 if there are none.
std::vector<double> weightsOf(const std::optional<Arrays>& arrays, int seedCount,
                              const SeedSettings& settings, SeedId firstRow = 0);

template <int D>
void setWeights(Generators<D>& seeds, const std::optional<Arrays>& arrays,
                const SeedSettings& settings, SeedId firstRow = 0) {
  const std::vector<double> weights = weightsOf(arrays, count(seeds), settings, firstRow);
  for (int row = 0; row < count(seeds); ++row) {
    seeds[row].weight = weights[row];
  }
}

/// Throws InputError, which names the property, unless there is such an array with a number for
/// each seed.
const Array& numbersOfSeeds(const std::optional<Arrays>& arrays, const std::string& name,
                            const char* property);

} // namespace powercells
