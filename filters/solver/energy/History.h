#pragma once

#include "medium/State.h"

#include <cstdint>
#include <vector>

namespace powercells {

struct HistoryRow {
  double energy;
  std::int64_t cellCount;
  double residual;
  /// The number of diagrams computed so far.
  std::int64_t evaluations;
};

/// The start, and then a row for each iteration.
using History = std::vector<HistoryRow>;

template <int D>
struct Solution {
  /// The state of the history's last row.
  State<D> state;
  History history;
  bool converged = false;
  /// If so, the state has no moments.
  bool ranOutOfTime = false;
  /// That of the energies in the history.
  double lambda = 0;
  /// Whether it stopped short because its steps had ceased to gain.
  bool hasStalled = false;
};

} // namespace powercells
