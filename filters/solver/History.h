#pragma once

#include <cstdint>
#include <vector>

namespace powercells {

struct HistoryRow {
  double energy;
  int cellCount;
  double residual;
  /// The number of diagrams computed so far.
  std::int64_t evaluations;
};

/// The start, and then a row for each iteration.
using History = std::vector<HistoryRow>;

} // namespace powercells
