#pragma once

#include "diagram/PowerDiagram.h"
#include "support/Span.h"

#include <vector>

namespace powercells {

/// Some cells in runs, each with the simplices that are its cells' vertices.
///
/// A thread that takes a run can go through its simplices and add to its cells, with no lock. Each
/// cell meets its simplices in rising order, however the cells are divided.
class CellRuns {
public:
  CellRuns(const PowerDiagram<3>& diagram, Ranks::Share cells, const Execution& execution);

  int size() const { return runCount_; }
  Ranks::Share cellsOf(int run) const {
    return {cells_.begin + run * length_, std::min(cells_.begin + (run + 1) * length_, cells_.end)};
  }

  /// The simplices of a run, in one list after another.
  Span<const std::vector<int>> listsOf(int run) const {
    return {&lists_[static_cast<std::size_t>(run) * listsPerRun_], listsPerRun_};
  }

private:
  Ranks::Share cells_;
  int length_;
  int runCount_;
  int listsPerRun_;
  std::vector<std::vector<int>> lists_;
};

} // namespace powercells
