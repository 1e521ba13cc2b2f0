#pragma once

#include "adapters/output/FilterRun.h"
#include "solver/energy/History.h"

namespace powercells {

/// How a solver ended, or where it was at the row that is output.
struct Outcome {
  int row;
  bool converged;
  std::string stopReason;
};

/// For a solver whose time ran out after this row.
inline Outcome outOfTimeAt(int row) {
  return {row, false, "Stopped at TimeLimit"};
}

/// Writes the table, on the first process alone, and adds the outcome to the fields of the other
/// outputs.
void writeHistory(const History& history, const Outcome& outcome, const FilterRun& run);

} // namespace powercells
