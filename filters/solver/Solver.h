#pragma once

#include "solver/Descent.h"

#include <vector>

namespace powercells {

struct SolverOptions {
  Method method = Method::Accelerated;
  int maximumIterations = 1000;
  double tolerance = 1e-4;
  /// For planting lost cells again when there is no cost.
  Random random{0};
};

struct HistoryRow {
  double energy;
  int cellCount;
  double residual;
  /// The number of diagrams computed so far.
  int evaluations;
};

template <int D>
struct Solution {
  State<D> state;
  /// The start, and then a row for each iteration.
  std::vector<HistoryRow> history;
  bool converged = false;
};

/// Lowers E from the seeds until the residual meets the tolerance or the iterations run out.
template <int D>
Solution<D> minimiseEnergy(const Density<D>& density, const Cost& cost, Generators<D> seeds,
                           const SolverOptions& options, const Execution& execution);

} // namespace powercells
