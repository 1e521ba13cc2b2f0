#include "vtkPrescribedMassDiagram.h"

#include "adapters/output/DiagramOutput.h"
#include "adapters/output/HistoryOutput.h"
#include "adapters/output/StrayGenerators.h"
#include "adapters/output/TimeLimit.h"
#include "adapters/pipeline/Guard.h"
#include "solver/transport/CentroidFit.h"
#include "support/CompensatedSum.h"
#include "support/Error.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

namespace powercells {
namespace {

template <int D>
Eigen::VectorXd targetsOf(const Problem<D>& problem, const std::string& arrayName, double sigma) {
  if (!arrayName.empty() && problem.seeds.areDrawn && problem.seeds.fixedCount > 0 &&
      problem.seeds.count > problem.seeds.fixedCount) {
    throw InputError("Mass Array is \"", arrayName,
                     "\", but the seeds that are drawn have no such array. ",
                     "Give their targets in a table as Seeds, which needs no coordinates.");
  }
  Eigen::VectorXd targets(problem.seeds.count);
  vtkDataArray* array =
      arrayName.empty() ? nullptr : numbersOfSeeds(problem.seeds.arrays, arrayName, "Mass Array");
  for (int row = 0; row < targets.size(); ++row) {
    targets[row] = array != nullptr ? array->GetComponent(row, 0)
                                    : std::exp(sigma * problem.random.fork(row).normal());
    if (!(targets[row] > 0 && targets[row] < infinity)) {
      throw InputError("The seed in row ", row, " has the target mass ", targets[row], " in \"",
                       arrayName, "\". Targets must be positive numbers: correct or remove it.");
    }
  }
  targets /= targets.maxCoeff();
  if (int row = 0; targets.minCoeff(&row) < 1e-30) {
    throw InputError("The target mass of the seed in row ", row, " is below 1e-30 of the largest, ",
                     "which no cell can have. Correct or remove it.");
  }
  return targets * (problem.medium->totalMass() / targets.sum());
}

Outcome outcomeOf(const History& history, bool converged, bool hasWholePoints) {
  if (hasWholePoints && !converged) {
    return {count(history) - 1, false,
            text("No point can be split, which leaves a mass error of ", history.back().residual)};
  }
  return {count(history) - 1, converged,
          converged ? "Converged: every mass is within MassTolerance"
                    : text("Stopped at MaximumIterations or at the limit of rounding, with a mass ",
                           "error of ", history.back().residual)};
}

template <int D>
void writeFit(const State<D>& state, const Eigen::VectorXd& targets, const Outputs& outputs) {
  const Eigen::RowVectorXd shown = targets(state.seedIds);
  Eigen::RowVectorXd errors(state.size());
  CompensatedSum transport;
  for (int i = 0; i < state.size(); ++i) {
    errors[i] = std::abs(state.cell(i).mass / shown[i] - 1);
    transport += state.cell(i).transport;
  }
  outputs.addArrayBySeed("TargetMass", state.seedIds, shown);
  outputs.addArrayBySeed("MassError", state.seedIds, errors);
  *outputs.addField<vtkDoubleArray>("Residual") =
      std::max(errors.maxCoeff(), state.size() < targets.size() ? 1.0 : 0.0);
  *outputs.addField<vtkDoubleArray>("WassersteinDistance") =
      state.metric().exponent() == 2 ? std::sqrt(transport.value())
                                     : std::pow(transport.value(), 1 / state.metric().exponent());
}

template <int D>
Fingerprint keyOf(const Problem<D>& problem, const Eigen::VectorXd& targets,
                  const FitOptions& options, const Execution& execution) {
  Fingerprint key = fingerprintOf(problem, execution);
  key.add(options.tolerance, options.maximumIterations, options.centroidalSteps, options.timeLimit);
  key.addEach(
      count(targets), [&](Fingerprint& item, int i) { item.add(targets[i]); }, execution);
  return key;
}

template <int D>
void fitCentroidsAndWrite(Problem<D>& problem, const Eigen::VectorXd& targets,
                          const FitOptions& options, FilterRun& run) {
  if (problem.medium->pointMasses() != nullptr) {
    throw InputError("Fit Centroids does not go with Points Are Density, since the centroids of "
                     "points move in jumps. Turn one of them off.");
  }
  const Generators<D> seeds = problem.seeds.generators;
  Fingerprint key = keyOf(problem, targets, options, run.execution);
  key.add(true);
  const auto& solution = run.memo.recall<Solution<D>>(key, run.execution.ranks(), [&] {
    return solvedInTime(
        problem, options.timeLimit, run.execution,
        [&](const Medium<D>& medium, const Generators<D>& start, const Execution& execution) {
          return fitCentroids(medium, problem.cost, start, targets, options, execution);
        });
  });
  const char* haste = hurryIfLate(problem, solution);
  const State<D> shown = writeDiagram(problem, solution.state, run);
  const int last = count(solution.history) - 1;
  writeHistory(solution.history,
               solution.ranOutOfTime ? outOfTimeAt(last)
               : solution.converged ? Outcome{last, true, "Converged: the centroids come no nearer"}
                                    : Outcome{last, false, "Stopped at MaximumIterations"},
               run);
  writeFit(shown, targets, run.outputs);
  const auto errorOf = [&](Eigen::Index i) {
    return missOfCentroid(shown, static_cast<int>(i), seeds[shown.seedIds[i]].position,
                          problem.medium->domain())
        .norm();
  };
  run.outputs.addArrayBySeed("CentroidError", shown.seedIds,
                             Eigen::RowVectorXd::NullaryExpr(shown.size(), errorOf));
  run.outputs.noteOptional("CentroidError");
  if (!solution.converged && options.maximumIterations > 0) {
    run.warnings.push_back(
        text("The fit of the centroids stopped short, so this is the best state so far. ",
             "MassError and CentroidError tell how near it is. Raise ",
             solution.ranOutOfTime ? "Time Limit." : "Maximum Iterations.", haste));
  }
}

template <int D>
void fitAndWrite(Problem<D>& problem, const Eigen::VectorXd& targets, const FitOptions& options,
                 FilterRun& run) {
  const Fingerprint key = keyOf(problem, targets, options, run.execution);
  const auto& solution = run.memo.recall<Solution<D>>(key, run.execution.ranks(), [&] {
    return solvedInTime(
        problem, options.timeLimit, run.execution,
        [&](const Medium<D>& medium, Generators<D> seeds, const Execution& execution) {
          return fitMasses(medium, problem.cost, std::move(seeds), targets, options, execution);
        });
  });
  const char* haste = hurryIfLate(problem, solution);
  const State<D> shown = writeDiagram(problem, solution.state, run);
  const bool hasWholePoints =
      problem.medium->pointMasses() != nullptr && options.maximumIterations > 0;
  const Outcome outcome = solution.ranOutOfTime
                              ? outOfTimeAt(count(solution.history) - 1)
                              : outcomeOf(solution.history, solution.converged, hasWholePoints);
  writeHistory(solution.history, outcome, run);
  writeFit(shown, targets, run.outputs);
  if (solution.ranOutOfTime) {
    run.warnings.push_back(
        text("The Time Limit of ", options.timeLimit,
             " s ran out, so this is the best state so far, with a mass error of ",
             solution.history.back().residual, ". Raise Time Limit.", haste));
  } else if (!solution.converged && hasWholePoints) {
    run.warnings.push_back(outcome.stopReason + ". To accept that, raise Mass Tolerance.");
  } else if (!solution.converged && options.maximumIterations > 0) {
    run.warnings.push_back(text("The fit stopped short, with a mass error of ",
                                solution.history.back().residual, ". Raise Maximum Iterations or, ",
                                "if History shows no more progress, Mass Tolerance."));
  }
  if (solution.converged || hasWholePoints) {
    warnOfStrayGenerators(*problem.medium, shown, run.warnings, run.execution);
  }
}

} // namespace
} // namespace powercells

vtkStandardNewMacro(vtkPrescribedMassDiagram);

vtkPrescribedMassDiagram::vtkPrescribedMassDiagram() {
  this->vtkAlgorithm::SetNumberOfInputPorts(4);
  this->vtkAlgorithm::SetNumberOfOutputPorts(3);
  this->vtkPowerCellsFilter::SetCostFunction(NONE);
}

vtkTable* vtkPrescribedMassDiagram::GetHistoryOutput() {
  return vtkTable::SafeDownCast(this->GetOutputDataObject(2));
}

void vtkPrescribedMassDiagram::Prepare(powercells::Request& request) const {
  using namespace powercells;
  checkRange("Lognormal Sigma", this->LognormalSigma, 0, 5);
  request.domain.keepsGeneratorsInside = this->KeepGeneratorsInside;
  checkRange("Time Limit", this->TimeLimit, 0, largestValue);
  checkRange("Maximum Iterations", this->MaximumIterations, 0, VTK_INT_MAX);
  checkRange("Mass Tolerance", this->MassTolerance, 0, largestValue);
  checkRange("Centroidal Steps", this->CentroidalSteps, 0, 1e6);
  if (this->LognormalSigma > 0) {
    request.otherSettings.push_back({text("Lognormal Sigma is ", this->LognormalSigma),
                                     this->MassArray.empty(), "leave Mass Array empty"});
  }
  if (this->CentroidalSteps > 0) {
    request.otherSettings.push_back(
        {text("Centroidal Steps is ", this->CentroidalSteps),
         this->MaximumIterations > 0 && !this->FitCentroids,
         this->FitCentroids ? "turn off Fit Centroids" : "set Maximum Iterations above 0"});
  }
  request.seeds.massArray = this->MassArray;
  request.seeds.mustBeDistinct = true;
  request.seeds.areCentroids = this->FitCentroids;
}

void vtkPrescribedMassDiagram::Solve(powercells::FilterRun& run) {
  powercells::FitOptions options;
  options.tolerance = this->MassTolerance;
  options.timeLimit = this->TimeLimit;
  options.maximumIterations = this->MaximumIterations;
  options.centroidalSteps = this->FitCentroids ? 0 : this->CentroidalSteps;
  run.problem.visit([&](auto& problem) {
    options.fixedCount = problem.seeds.fixedCount;
    const Eigen::VectorXd targets =
        powercells::targetsOf(problem, this->MassArray, this->LognormalSigma);
    if (this->FitCentroids) {
      powercells::fitCentroidsAndWrite(problem, targets, options, run);
    } else {
      powercells::fitAndWrite(problem, targets, options, run);
    }
  });
}

void vtkPrescribedMassDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "MassArray: " << this->MassArray << "\n"
     << indent << "LognormalSigma: " << this->LognormalSigma << "\n"
     << indent << "KeepGeneratorsInside: " << this->KeepGeneratorsInside << "\n"
     << indent << "TimeLimit: " << this->TimeLimit << "\n"
     << indent << "MaximumIterations: " << this->MaximumIterations << "\n"
     << indent << "MassTolerance: " << this->MassTolerance << "\n"
     << indent << "FitCentroids: " << this->FitCentroids << "\n"
     << indent << "CentroidalSteps: " << this->CentroidalSteps << "\n";
}
