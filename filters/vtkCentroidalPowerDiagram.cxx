#include "vtkCentroidalPowerDiagram.h"

#include "adapters/output/DiagramOutput.h"
#include "adapters/output/HistoryOutput.h"
#include "adapters/output/StabilityOutput.h"
#include "adapters/output/TimeLimit.h"
#include "adapters/pipeline/Guard.h"
#include "solver/energy/Expression.h"
#include "solver/search/LambdaFit.h"
#include "solver/search/Solver.h"
#include "support/Error.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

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
                                                   bool fitsLambda, int row, FilterRun& run) {
  fitsLambda = fitsLambda && !problem.cost.isNone() && options.maximumIterations > 0;
  options.random = problem.random;
  options.seedsWereDrawn = problem.seeds.areDrawn;
  options.fixedCount = problem.seeds.fixedCount;
  options.seedIds = problem.seeds.ids;
  if (problem.limits && !problem.limits->capacities.empty() &&
      std::any_of(problem.limits->capacities.begin() + options.fixedCount,
                  problem.limits->capacities.end(), [](double most) { return most > 0; })) {
    options.turnover = Turnover::NoBirths;
  }
  Fingerprint key = fingerprintOf(problem, run.execution);
  key.add(options.method, options.maximumIterations, options.tolerance, options.startCount,
          options.annealingRounds, options.seedsWereDrawn, options.timeLimit, fitsLambda);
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
        run.memo.recall<Minimisation<D>>(key, run.execution.ranks(), solve);
    if (row < 0 || row + 1 >= count(solution.history)) {
      return {solution.state, solution};
    }
    std::optional<State<D>> state = recording.stateAt(row);
    if (run.execution.ranks().sumOf(state ? 0 : 1) == 0) {
      return {std::move(*state), solution};
    }
    run.memo.forget();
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
                            solution.hasStalled ? "It gains nothing more, so raise Tolerance."
                                                : "Raise Maximum Iterations."));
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
    const double excess = problem.limits->excessOf(shown.seedIds[i], shown.cell(i).mass);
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
      (problem.medium->pointMasses() != nullptr
           ? ", because no point can be split. Loosen the limits, or use smaller points."
           : ". Loosen the limits, or try another Random Seed."));
}

} // namespace
} // namespace powercells

vtkStandardNewMacro(vtkCentroidalPowerDiagram);

vtkCentroidalPowerDiagram::vtkCentroidalPowerDiagram() {
  this->vtkAlgorithm::SetNumberOfInputPorts(4);
  this->vtkAlgorithm::SetNumberOfOutputPorts(3);
}

vtkTable* vtkCentroidalPowerDiagram::GetHistoryOutput() {
  return vtkTable::SafeDownCast(this->GetOutputDataObject(2));
}

void vtkCentroidalPowerDiagram::Prepare(powercells::Request& request) const {
  using namespace powercells;
  if (this->Method < LLOYD || this->Method > NEWTON) {
    throw InputError("Method is ", this->Method, ". Choose Lloyd, Accelerated or Newton.");
  }
  request.domain.keepsGeneratorsInside = this->KeepGeneratorsInside;
  checkRange("Time Limit", this->TimeLimit, 0, largestValue);
  checkRange("Maximum Iterations", this->MaximumIterations, 0, VTK_INT_MAX);
  checkRange("Tolerance", this->Tolerance, 0, largestValue);
  checkRange("Number Of Starts", this->NumberOfStarts, 1, 1e6);
  checkRange("Annealing Rounds", this->AnnealingRounds, 0, 1e6);
  checkRange("Number Of Modes", this->NumberOfModes, 0, 200);
  checkRange("Show Iteration", this->ShowIteration, -1, VTK_INT_MAX);
  const bool searches = this->NumberOfStarts > 1 || this->AnnealingRounds > 0;
  if (searches) {
    request.otherSettings.push_back({"A search by Number Of Starts or Annealing Rounds is set",
                                     this->MaximumIterations > 0,
                                     "set Maximum Iterations above 0"});
  }
  request.cost.removesCells = this->MaximumIterations > 0;
  if (this->FitLambda) {
    request.otherSettings.push_back(
        {"Fit Lambda is on",
         request.cost.function != powercells::CostFunction::None && request.cost.lambda != 0 &&
             this->MaximumIterations > 0,
         "choose a Cost Function, a Lambda other than 0, and Maximum Iterations above 0"});
  }
  checkRange("Minimum Mass", this->MinimumMass, 0, largestValue);
  checkRange("Maximum Mass", this->MaximumMass, 0, largestValue);
  if (const LimitSettings limits{this->MinimumMass, this->MaximumMass, this->CapacityArray};
      limits.exist()) {
    request.otherSettings.push_back({"A limit on the masses is set", this->MaximumIterations > 0,
                                     "set Maximum Iterations above 0"});
    request.limits = this->MaximumIterations > 0 ? limits : LimitSettings();
    request.seeds.mustBeDistinct = request.limits.exist();
    request.seeds.numberColumns.push_back(this->CapacityArray);
  }
  const bool needsHessian = this->Method == NEWTON || this->NumberOfModes > 0;
  request.isNewton = this->Method == NEWTON;
  request.needsHessian = needsHessian;
  request.mayDivideSeeds = !needsHessian && !searches && !this->FitLambda;
  request.isAccelerated = this->Method == ACCELERATED && this->MaximumIterations > 0;
}

void vtkCentroidalPowerDiagram::Solve(powercells::FilterRun& run) {
  powercells::SolverOptions options;
  options.method = static_cast<powercells::Method>(this->Method);
  options.timeLimit = this->TimeLimit;
  options.maximumIterations = this->MaximumIterations;
  options.tolerance = this->Tolerance;
  options.startCount = this->NumberOfStarts;
  options.annealingRounds = this->AnnealingRounds;
  run.problem.visit([&](auto& problem) {
    const auto [state, solution] =
        powercells::stateAtRow(problem, options, this->FitLambda, this->ShowIteration, run);
    problem.cost = problem.cost.withLambda(solution.lambda);
    const char* haste = hurryIfLate(problem, solution);
    if (const auto lost = problem.seeds.count - solution.state.size();
        this->FitLambda && lost > 0) {
      run.warnings.push_back(
          powercells::text("Fit Lambda found no Lambda at which all ", problem.seeds.count,
                           " seeds keep a cell, and ", lost,
                           " are lost. Use fewer seeds, or allow more iterations or time."));
    }

    powercells::Outcome outcome =
        powercells::outcomeAt(this->ShowIteration, solution, run.warnings);
    powercells::checkLimits(problem, writeDiagram(problem, state, run), outcome, run.warnings);
    writeHistory(solution.history, outcome, run);
    if (solution.ranOutOfTime) {
      run.warnings.push_back(powercells::text(
          "The Time Limit of ", this->TimeLimit,
          " s ran out, so this is the best state so far, with a residual of ",
          solution.history.back().residual, this->NumberOfModes > 0 ? " and no modes" : "",
          ". Raise Time Limit, or go on from here with this result as Seeds and its Lambda.",
          haste));
    } else if (this->NumberOfModes > 0) {
      // However loose or tight the tolerance, this is about where the Hessian comes to hold.
      writeStability(problem, state, this->NumberOfModes, std::clamp(this->Tolerance, 1e-6, 1e-3),
                     run);
    }
  });
}

void vtkCentroidalPowerDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Method: " << this->Method << "\n"
     << indent << "KeepGeneratorsInside: " << this->KeepGeneratorsInside << "\n"
     << indent << "TimeLimit: " << this->TimeLimit << "\n"
     << indent << "MaximumIterations: " << this->MaximumIterations << "\n"
     << indent << "Tolerance: " << this->Tolerance << "\n"
     << indent << "FitLambda: " << this->FitLambda << "\n"
     << indent << "MinimumMass: " << this->MinimumMass << "\n"
     << indent << "MaximumMass: " << this->MaximumMass << "\n"
     << indent << "CapacityArray: " << this->CapacityArray << "\n"
     << indent << "NumberOfStarts: " << this->NumberOfStarts << "\n"
     << indent << "AnnealingRounds: " << this->AnnealingRounds << "\n"
     << indent << "NumberOfModes: " << this->NumberOfModes << "\n"
     << indent << "ShowIteration: " << this->ShowIteration << "\n";
}
