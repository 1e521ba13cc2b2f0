#pragma once

#include "jobs/Jobs.h"
#include "results/DiagramOutput.h"
#include "solver/descent/Descent.h"

// What the diagram filters share.
namespace powercells {

/// Reads the problem, and calls solve(problem, run) to fill the outputs.
template <typename Solve>
Diagram solved(Request& request, const Call& call, const Solve& solve) {
  const auto type = static_cast<OutputType>(request.OutputType);
  request.mayDivideSeeds &= call.execution.ranks().size() > 1 && allowsDivision(request);
  AnyProblem any = readProblem(request, call.memo.settingsUsed, call.warnings, call.execution);
  Outputs outputs;
  outputs.cells.listsFacesApart = call.context.listsFacesApart;
  std::visit(
      [&](auto& problem) {
        const Execution execution =
            problem.seeds.areDivided ? call.execution.divided() : call.execution;
        solve(problem, FilterRun{type, request, outputs, call.warnings, execution});
      },
      any);
  return outputs.finished(type);
}

/// Calls solve(medium, seeds, execution), and may take the problem's seeds. A solver always
/// finishes its first diagram, so one at a fine tolerance is raced against the limit, and else made
/// coarser.
template <int D, typename Solve>
Solution<D> solvedInTime(Problem<D>& problem, double seconds, const Execution& execution,
                         const Solve& solve) {
  if (!problem.hurriedMedium || seconds == 0) {
    return solve(*problem.medium, std::move(problem.seeds.generators), execution);
  }
  Execution limited = execution;
  limited.limitTime(seconds);
  try {
    if (Solution<D> solution = solve(*problem.medium, problem.seeds.generators, limited);
        !solution.history.empty()) {
      return solution;
    }
  } catch (const OutOfTime&) {
  }
  Solution<D> solution = solve(*problem.hurriedMedium, problem.seeds.generators, execution);
  solution.converged = false;
  solution.ranOutOfTime = true;
  return solution;
}

/// Makes the output quick if the solver has run out of time, and returns what to tell of that.
template <int D>
const char* hurryIfLate(Problem<D>& problem, const Solution<D>& solution) {
  if (!solution.ranOutOfTime || !problem.hurriedMedium) {
    return "";
  }
  problem.medium = problem.hurriedMedium;
  return " It is measured at the usual `CurveTolerance`.";
}

} // namespace powercells
