#pragma once

#include "data/Gathering.h"
#include "settings/Request.h"
#include "support/Execution.h"

namespace powercells {

struct SeedCloud {
  Cloud points;
  /// Otherwise they are from a table of sizes, and their positions are still to be drawn.
  bool arePlaced = true;
  /// Whether the points are only this process's share.
  bool isShare = false;
  /// The column of a table that was taken for the weights by its name alone, or empty.
  std::string guessedWeights;
};

/// The seeds of all blocks and processes, as points with their arrays: those of a data set, the
/// rows of a table, the atoms of a molecule, the polygons of a map, or the generators of an earlier
/// result. If they may stay in shares, they do so where there are many.
SeedCloud seedCloudOf(const Source& source, const SeedSettings& settings, Warnings& warnings,
                      const Execution& execution, bool mayStayInShares = false);

/// For those that `stacked` could not join.
void warnOfLostArrays(const std::vector<std::string>& names, Warnings& warnings);

} // namespace powercells
