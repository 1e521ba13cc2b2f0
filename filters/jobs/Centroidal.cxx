
#include "jobs/Solving.h"
#include "results/StabilityOutput.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/LambdaFit.h"
#include "solver/search/Solver.h"
#include "support/Error.h"

namespace powercells {
namespace {

template <int D>
struct Minimisation {
  Recording<D> recording;
  Solution<D> solution;
};

/// The state of a row of the history, or of the last for −1. Solves only if it has to.
template <int D>
std::pair<State<D>, const Solution<D>&> stateAtRow(Problem<D>& problem, SolverOptions options,
                                                   bool fitsLambda, int row, const FilterRun& run,
                                                   Memo& memo) {
  fitsLambda = fitsLambda && !problem.cost.isNone() && options.maximumIterations > 0;
  options.random = problem.random;
  options.seedsWereSampled = problem.seeds.areSampled;
  options.fixedCount = problem.seeds.fixedCount;
  options.seedIds = problem.seeds.ids;
  options.placesGreedily = options.searchSwaps && problem.seeds.areDrawn;
  options.swapsFirst = options.placesGreedily && options.method != Method::Lloyd;
  // Under a cost that never gains by merging cells, their number would grow without end.
  const bool isEndless =
      !problem.cost.isConcave() && idealCellCount(*problem.medium, problem.cost) >= 1e15;
  fitsLambda = fitsLambda && !isEndless;
  if (isEndless || (problem.limits && problem.limits->bindsSeedsFrom(options.fixedCount))) {
    options.turnover = Turnover::NoBirths;
  }
  Fingerprint key = fingerprintOf(problem, run.execution);
  key.add(options.method, options.maximumIterations, options.tolerance, options.startCount,
          options.annealingRounds, options.seedsWereSampled, options.timeLimit, fitsLambda,
          options.searchSwaps, options.placesGreedily);
  const auto solve = [&] {
    Minimisation<D> found{Recording<D>(row), {}};
    const auto minimise = fitsLambda ? minimiseKeepingAll<D> : minimiseEnergy<D>;
    found.solution =
        solvedInTime(problem, options.timeLimit, run.execution,
                     [&](const Medium<D>& medium, Generators<D> seeds, const Execution& execution) {
                       found.recording.clear();
                       return minimise(medium, problem.cost, std::move(seeds), options, execution,
                                       &found.recording);
                     });
    found.solution.state.moments = {};
    return found;
  };
  while (true) {
    const auto& [recording, solution] =
        memo.recall<Minimisation<D>>(key, run.execution.ranks(), solve);
    if (row < 0 || row + 1 >= count(solution.history)) {
      return {solution.state, solution};
    }
    std::optional<State<D>> state = recording.stateAt(row);
    if (run.execution.ranks().sumOf(state ? 0 : 1) == 0) {
      return {std::move(*state), solution};
    }
    memo.forget();
  }
}

template <int D>
Outcome outcomeAt(int row, const Solution<D>& solution, Warnings& warnings) {
  const int lastRow = count(solution.history) - 1;
  if (row >= 0 && row < lastRow) {
    return {row, false, text("Showing iteration ", row, " of ", lastRow)};
  }
  if (solution.ranOutOfTime) {
    return outOfTimeAt(lastRow);
  }
  if (solution.converged) {
    return {lastRow, true, "Converged: Residual is within Tolerance"};
  }
  if (lastRow > 0) {
    warnings.push_back(text("The descent stopped short, with a residual of ",
                            solution.history.back().residual, ". ",
                            solution.hasStalled ? "It gains nothing more, so raise `Tolerance`."
                                                : "Raise `MaximumIterations`."));
  }
  return {lastRow, false,
          solution.hasStalled ? "Stopped at the limit of rounding"
                              : "Stopped at MaximumIterations"};
}

/// Says so if the cells that are shown are not within their limits.
template <int D>
void checkLimits(const Problem<D>& problem, const State<D>& shown, Outcome& outcome,
                 Warnings& warnings) {
  int beyond = 0;
  double worst = 0;
  for (int i = 0; problem.limits && i < shown.size(); ++i) {
    const double excess = problem.limits->rangeOf(shown.seedIds[i], shown.generators[i].position)
                              .excessOf(shown.cell(i).mass);
    beyond += excess > 1e-6 ? 1 : 0;
    worst = std::max(worst, excess);
  }
  if (beyond == 0) {
    return;
  }
  const std::string statement =
      text(beyond, beyond == 1 ? " cell has a mass" : " cells have masses",
           " beyond the limits, by up to ", 100 * worst, '%');
  outcome = {outcome.row, false, statement};
  warnings.push_back(
      statement +
      (problem.medium->contents().points != nullptr
           ? ", because no point can be split. Loosen the limits, or use smaller points."
           : ". Loosen the limits, or try another `RandomSeed`."));
}

Request requestOf(const Input& input, const CentroidalOptions& options, const Context& context) {
  Request request(input, options, context);
  const bool searches = options.NumberOfStarts > 1 || options.AnnealingRounds > 0;
  if (searches) {
    request.otherSettings.push_back({"A search by `NumberOfStarts` or `AnnealingRounds` is set",
                                     options.MaximumIterations > 0,
                                     "set `MaximumIterations` above 0"});
  }
  request.candidatesInput = {options.Candidates, "`Candidates`"};
  request.choosesCount = options.Candidates && options.CostFunction != CostFunctions::None &&
                         options.Lambda != 0 && !options.FitLambda;
  request.removesCells = options.MaximumIterations > 0;
  if (options.FitLambda) {
    request.otherSettings.push_back(
        {"`FitLambda` is on",
         request.CostFunction != CostFunctions::None && request.Lambda != 0 &&
             options.MaximumIterations > 0,
         "choose a `CostFunction`, a `Lambda` other than 0, and `MaximumIterations` above 0"});
  }
  if (const LimitSettings limits{options.MinimumMass, options.MaximumMass, options.CapacityArray};
      limits.exist()) {
    request.otherSettings.push_back({"A limit on the masses is set", options.MaximumIterations > 0,
                                     "set `MaximumIterations` above 0"});
    request.limits = options.MaximumIterations > 0 ? limits : LimitSettings();
    request.seeds.mustBeDistinct = request.limits.exist();
    request.seeds.numberColumns.push_back(options.CapacityArray);
  }
  request.isNewton = options.Method == Methods::Newton;
  request.findsModes = options.NumberOfModes > 0;
  request.mayDivideSeeds =
      !request.isNewton && !request.findsModes && !searches && !options.FitLambda;
  request.isAccelerated = options.Method == Methods::Accelerated && options.MaximumIterations > 0;
  return request;
}

SolverOptions solverOptionsOf(const CentroidalOptions& options) {
  SolverOptions own;
  own.method = static_cast<Method>(options.Method);
  own.timeLimit = options.TimeLimit;
  own.maximumIterations = options.MaximumIterations;
  own.tolerance = options.Tolerance;
  own.startCount = options.NumberOfStarts;
  own.annealingRounds = options.AnnealingRounds;
  own.searchSwaps = options.Start == Starts::Greedy;
  return own;
}

} // namespace

Diagram run(const Input& input, const CentroidalOptions& options, const Call& call) {
  Request request = requestOf(input, options, call.context);
  return solved(request, call, [&](auto& problem, const FilterRun& run) {
    const auto [state, solution] = stateAtRow(problem, solverOptionsOf(options), options.FitLambda,
                                              options.ShowIteration, run, call.memo);
    problem.cost = problem.cost.withLambda(solution.lambda);
    const char* haste = hurryIfLate(problem, solution);
    if (const auto lost = problem.seeds.count - solution.state.size();
        options.FitLambda && lost > 0) {
      run.warnings.push_back(text("`FitLambda` found no `Lambda` at which all ",
                                  problem.seeds.count, " seeds keep a cell, and ", lost,
                                  " are lost. Use fewer seeds, or allow more iterations or time."));
    }

    Outcome outcome = outcomeAt(options.ShowIteration, solution, run.warnings);
    checkLimits(problem, writeDiagram(problem, state, run), outcome, run.warnings);
    run.outputs.addHistory(solution.history, outcome, run.execution.ranks());
    if (solution.ranOutOfTime) {
      run.warnings.push_back(text(
          "The `TimeLimit` of ", options.TimeLimit,
          " s ran out, so this is the best state so far, with a residual of ",
          solution.history.back().residual, options.NumberOfModes > 0 ? " and no modes" : "",
          ". Raise `TimeLimit`, or go on from here with this result as `Seeds` and its `Lambda`.",
          haste));
    } else if (options.NumberOfModes > 0) {
      // However loose or tight the tolerance, this is about where the Hessian comes to hold.
      writeStability(problem, state, options.NumberOfModes,
                     std::clamp(options.Tolerance, 1e-6, 1e-3), run);
    }
  });
}

} // namespace powercells
