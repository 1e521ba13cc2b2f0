#include "solver/Solver.h"

#include "solver/Accelerator.h"
#include "solver/Lloyd.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

/// Whether a step would do more than the residual measures: remove or plant cells, or clear the
/// weights that there should not be without a cost.
template <int D>
bool needsAStep(const State<D>& state, const Cost& cost) {
  for (int i = 0; i < state.size(); ++i) {
    const CellMoments<D>& cell = state.cell(i);
    if (cost.isNone() ? cell.mass == 0 || state.generators[i].weight != 0
                      : cell.mass == 0 && cell.volume > 0) {
      return true;
    }
  }
  return false;
}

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
  Solution<D> solution{State<D>(std::move(seeds)), {}, false};
  State<D>& state = solution.state;
  Evaluator<D> evaluator(density, cost, options.random, execution);
  Accelerator<D> accelerator(evaluator);

  evaluator.evaluate(state);
  Assessment now = assess(state, cost, execution);
  int iteration = 0;
  for (;; ++iteration) {
    solution.history.push_back(
        {now.energy, state.cellCount(), now.residual, evaluator.evaluations()});
    solution.converged = now.residual <= options.tolerance && !needsAStep(state, cost);
    if (solution.converged || iteration == options.maximumIterations) {
      break;
    }
    execution.report(progressOf(solution.history, options),
                     text("Iteration ", iteration, ": ", solution.history.back().cellCount,
                          " cells, residual ", now.residual));
    if (options.method == Method::Lloyd) {
      lloydStep(state, evaluator);
      now = assess(state, cost, execution);
    } else {
      now = accelerator.step(state, now);
    }
  }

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
