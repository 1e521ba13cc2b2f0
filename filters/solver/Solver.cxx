#include "solver/Solver.h"

#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

/// The share of the way to whichever end is nearer, as the residual falls about geometrically.
double progressOf(const std::vector<HistoryRow>& history, const SolverOptions& options) {
  const double first = history.front().residual;
  const double byResidual =
      std::log(first / history.back().residual) / std::log(first / options.tolerance);
  const double byIterations = (count(history) - 1.0) / std::max(options.maximumIterations, 1);
  return byResidual > byIterations ? std::min(byResidual, 1.0) : byIterations;
}

} // namespace

template <int D>
Solution<D> minimiseEnergy(const Density<D>& density, const Cost& cost, Generators<D> seeds,
                           const SolverOptions& options, const Execution& execution) {
  Solution<D> solution;
  Descent<D> descent(density, cost, State<D>(std::move(seeds)), options.method, options.random,
                     execution);
  const Assessment& now = descent.now();
  int iteration = 0;
  for (;; ++iteration) {
    solution.history.push_back({now.energy, now.cellCount, now.residual, descent.evaluations()});
    solution.converged = descent.hasConverged(options.tolerance);
    if (solution.converged || iteration == options.maximumIterations) {
      break;
    }
    execution.report(
        progressOf(solution.history, options),
        text("Iteration ", iteration, ": ", now.cellCount, " cells, residual ", now.residual));
    descent.step(options.tolerance);
  }
  State<D>& state = solution.state = descent.takeState();

  // A step of Algorithm 1 leaves w = −f′(m) by itself; otherwise a constant may remain.
  const bool tookLloydStep = options.method == Method::Lloyd && iteration > 0;
  if (solution.converged && options.maximumIterations > 0 && !tookLloydStep) {
    for (Generator<D>& generator : state.generators) {
      generator.weight -= now.weightOffset;
    }
  }
  return solution;
}

template Solution<2> minimiseEnergy(const Density<2>&, const Cost&, Generators<2>,
                                    const SolverOptions&, const Execution&);
template Solution<3> minimiseEnergy(const Density<3>&, const Cost&, Generators<3>,
                                    const SolverOptions&, const Execution&);

} // namespace powercells
