#pragma once

#include "problem/Problem.h"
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

/// A diagram while it is written.
struct Outputs : Diagram {
  /// Returns its values to be set.
  template <typename Value>
  Value* addField(const char* name, Id rows = 1) {
    return addArray<Value>(cells.fields, name, rows);
  }

  /// Notes that an array describes these cells, so that it is not passed on when they are seeds.
  void noteOptional(const std::string& name);

  /// Adds an array to the cells and the generators, once they are written. It has a column for each
  /// of some rising ids, and is 0 for any other. Its type is double, int, or bytes for colours.
  void addArrayBySeed(const std::string& name, const std::vector<SeedId>& seedIds,
                      const Eigen::Ref<const Eigen::MatrixXd>& values, Type type = Type::Float64);

  /// The table has rows on the first process alone. The outcome goes into the fields.
  void addHistory(const History& rows, const Outcome& outcome, const Ranks& ranks);

  /// Gives the generators the fields too.
  Diagram finished(OutputType type);
};

/// One run of a diagram filter, once its problem is read.
struct FilterRun {
  OutputType outputType;
  const DiagramOptions& settings;
  Outputs& outputs;
  Warnings& warnings;
  const Execution& execution;
};

} // namespace powercells
