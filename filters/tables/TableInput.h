#pragma once

#include "data/Arrays.h"
#include "settings/Request.h"

namespace powercells {

/// The decimal mark that the columns of text show, the coordinates' first; or 0. Throws InputError
/// if only some other column tells that the coordinates' points group thousands.
char decimalMarkAmong(const Arrays& columns, const std::vector<int>& axes);

/// For a table whose file cannot be seen. Throws InputError if a comment's mark seems to have
/// become the first name of its header.
void refuseShiftedColumns(const Data& table);

struct TableSeeds {
  Array positions;
  /// Otherwise the table has only sizes, and the positions are all 0.
  bool arePlaced;
  /// The columns. Those of the weights and the masses are numbers, under the names asked for.
  Arrays arrays;
  /// By the names of the coordinates.
  bool areInDegrees = false;
  /// The column that was taken for the weights by its name alone, or empty.
  std::string guessedWeights{};
};

/// The arrays of the seeds that must be numbers. Some of the names may be empty.
std::vector<std::string> namesOfNumbers(const SeedSettings& settings);

/// A seed for each row that is not empty. Throws InputError, which names the input, if the
/// coordinates cannot be found or read.
TableSeeds seedsOfTable(const Data& table, const SeedSettings& settings, const char* input,
                        Warnings& warnings);

} // namespace powercells
