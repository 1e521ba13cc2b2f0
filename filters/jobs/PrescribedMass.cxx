
#include "jobs/Solving.h"
#include "results/ResultLabeller.h"
#include "solver/transport/CentroidFit.h"
#include "support/CompensatedSum.h"
#include "support/Error.h"

namespace powercells {
namespace {

template <int D>
Eigen::VectorXd targetsOf(const Problem<D>& problem, double total, const std::string& arrayName,
                          double sigma) {
  if (!arrayName.empty() && problem.seeds.areSampled && problem.seeds.fixedCount > 0 &&
      problem.seeds.count > problem.seeds.fixedCount) {
    throw InputError("`MassArray` is \"", arrayName,
                     "\", but the seeds that are drawn have no such array. ",
                     "Give their targets in a table as `Seeds`, which needs no coordinates.");
  }
  Eigen::VectorXd targets(problem.seeds.count);
  const Array* array =
      arrayName.empty() ? nullptr : &numbersOfSeeds(problem.seeds.arrays, arrayName, "`MassArray`");
  for (int row = 0; row < targets.size(); ++row) {
    targets[row] =
        array != nullptr ? (*array)(row) : std::exp(sigma * problem.random.fork(row).normal());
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
  return targets * (total / targets.sum());
}

/// Under friction there may be no way to some of it.
template <int D>
double massToShareIn(const Problem<D>& problem, const Execution& execution) {
  if (!problem.medium->contents().hasFriction) {
    return problem.medium->totalMass();
  }
  State<D> state(problem.seeds.generators);
  problem.medium->newFinder()->measure(state, execution);
  return assess(state, Cost(), execution).mass;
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
void writeFit(const State<D>& state, const Eigen::VectorXd& targets, Outputs& outputs) {
  const Eigen::RowVectorXd shown = targets(state.seedIds);
  Eigen::RowVectorXd errors(state.size());
  CompensatedSum transport;
  for (int i = 0; i < state.size(); ++i) {
    errors[i] = std::abs(state.cell(i).mass / shown[i] - 1);
    transport += state.cell(i).transport;
  }
  outputs.addArrayBySeed("TargetMass", state.seedIds, shown);
  outputs.addArrayBySeed("MassError", state.seedIds, errors);
  *outputs.addField<double>("Residual") =
      std::max(errors.maxCoeff(), state.size() < targets.size() ? 1.0 : 0.0);
  *outputs.addField<double>("WassersteinDistance") =
      state.distance().degree() == 2 ? std::sqrt(transport.value())
                                     : std::pow(transport.value(), 1 / state.distance().degree());
}

/// The state has been tessellated.
template <int D>
void warnOfStrayGenerators(const OutputMedium<D>& medium, const State<D>& state, Warnings& warnings,
                           const Execution& execution) {
  if (medium.contents().hasFriction) {
    return;
  }
  Generators<3> generators;
  std::vector<Vector<3>> places;
  for (const Generator<D>& generator : state.generators) {
    generators.push_back({places.emplace_back(inSpace(generator.position)), generator.weight});
  }
  Eigen::Matrix3d periods = Eigen::Matrix3d::Zero();
  periods.topLeftCorner<D, D>() = medium.domain().tile().periods();
  std::vector<Label> own(places.size());
  std::iota(own.begin(), own.end(), 0);
  std::vector<Label> labels(places.size());
  ResultDistance distance;
  distance.metric = medium.metric();
  ResultLabeller(std::move(generators), own, periods, distance, execution)
      .label(places, labels.data(), execution);
  const int strays = std::inner_product(own.begin(), own.end(), labels.begin(), 0, std::plus<>(),
                                        std::not_equal_to<>());
  if (strays > 0) {
    warnings.push_back(
        text(strays, " of the ", state.size(), " generators ",
             strays == 1 ? "lies outside its own cell" : "lie outside their own cells",
             ". To move the generators into their cells, raise `CentroidalSteps`."));
  }
}

template <int D>
Fingerprint keyOf(const Problem<D>& problem, const Eigen::VectorXd& targets,
                  const FitOptions& options, const Execution& execution) {
  Fingerprint key = fingerprintOf(problem, execution);
  key.add(options.placesGreedily, options.tolerance, options.maximumIterations,
          options.centroidalSteps, options.timeLimit);
  key.addEach(
      count(targets), [&](Fingerprint& item, int i) { item.add(targets[i]); }, execution);
  return key;
}

template <int D>
void fitCentroidsAndWrite(Problem<D>& problem, const Eigen::VectorXd& targets,
                          const FitOptions& options, const FilterRun& run, Memo& memo) {
  const Generators<D> seeds = problem.seeds.generators;
  Fingerprint key = keyOf(problem, targets, options, run.execution);
  key.add(true);
  const auto& solution = memo.recall<Solution<D>>(key, run.execution.ranks(), [&] {
    return solvedInTime(
        problem, options.timeLimit, run.execution,
        [&](const Medium<D>& medium, const Generators<D>& start, const Execution& execution) {
          return fitCentroids(medium, problem.cost, start, targets, options, execution);
        });
  });
  const char* haste = hurryIfLate(problem, solution);
  const State<D> shown = writeDiagram(problem, solution.state, run);
  const int last = count(solution.history) - 1;
  run.outputs.addHistory(solution.history,
                         solution.ranOutOfTime ? outOfTimeAt(last)
                         : solution.converged
                             ? Outcome{last, true, "Converged: the centroids come no nearer"}
                             : Outcome{last, false, "Stopped at MaximumIterations"},
                         run.execution.ranks());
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
             solution.ranOutOfTime ? "`TimeLimit`." : "`MaximumIterations`.", haste));
  }
}

template <int D>
void fitAndWrite(Problem<D>& problem, const Eigen::VectorXd& targets, const FitOptions& options,
                 const FilterRun& run, Memo& memo) {
  const Fingerprint key = keyOf(problem, targets, options, run.execution);
  const auto& solution = memo.recall<Solution<D>>(key, run.execution.ranks(), [&] {
    return solvedInTime(
        problem, options.timeLimit, run.execution,
        [&](const Medium<D>& medium, Generators<D> seeds, const Execution& execution) {
          return fitMasses(medium, problem.cost, std::move(seeds), targets, options, execution);
        });
  });
  const char* haste = hurryIfLate(problem, solution);
  const State<D> shown = writeDiagram(problem, solution.state, run);
  const bool hasWholePoints =
      problem.medium->contents().points != nullptr && options.maximumIterations > 0;
  const Outcome outcome = solution.ranOutOfTime
                              ? outOfTimeAt(count(solution.history) - 1)
                              : outcomeOf(solution.history, solution.converged, hasWholePoints);
  run.outputs.addHistory(solution.history, outcome, run.execution.ranks());
  writeFit(shown, targets, run.outputs);
  if (solution.ranOutOfTime) {
    run.warnings.push_back(
        text("The `TimeLimit` of ", options.timeLimit,
             " s ran out, so this is the best state so far, with a mass error of ",
             solution.history.back().residual, ". Raise `TimeLimit`.", haste));
  } else if (!solution.converged && hasWholePoints) {
    run.warnings.push_back(outcome.stopReason + ". To accept that, raise `MassTolerance`.");
  } else if (!solution.converged && options.maximumIterations > 0) {
    run.warnings.push_back(text(
        "The fit stopped short, with a mass error of ", solution.history.back().residual,
        ". Raise `MaximumIterations` or, ", "if History shows no more progress, `MassTolerance`."));
  }
  if (solution.converged || hasWholePoints) {
    warnOfStrayGenerators(*problem.medium, shown, run.warnings, run.execution);
  }
}

} // namespace
Diagram run(const Input& input, const PrescribedMassOptions& options, const Call& call) {
  Request request(input, options, call.context);
  request.prescribesMasses = true;
  if (options.LognormalSigma > 0) {
    request.otherSettings.push_back({text("`LognormalSigma` is ", options.LognormalSigma),
                                     options.MassArray.empty(), "leave `MassArray` empty"});
  }
  if (options.CentroidalSteps > 0) {
    request.otherSettings.push_back(
        {text("`CentroidalSteps` is ", options.CentroidalSteps),
         options.MaximumIterations > 0 && !options.FitCentroids,
         options.FitCentroids ? "turn off `FitCentroids`" : "set `MaximumIterations` above 0"});
  }
  request.seeds.massArray = options.MassArray;
  request.seeds.mustBeDistinct = true;
  request.seeds.areCentroids = options.FitCentroids;
  FitOptions fit;
  fit.tolerance = options.MassTolerance;
  fit.timeLimit = options.TimeLimit;
  fit.maximumIterations = options.MaximumIterations;
  fit.centroidalSteps = options.FitCentroids ? 0 : options.CentroidalSteps;
  return solved(request, call, [&](auto& problem, const FilterRun& run) {
    fit.fixedCount = problem.seeds.fixedCount;
    fit.placesGreedily = options.Start == Starts::Greedy && problem.seeds.areDrawn;
    fit.random = problem.random.fork(-5);
    const Eigen::VectorXd targets = targetsOf(problem, massToShareIn(problem, run.execution),
                                              options.MassArray, options.LognormalSigma);
    options.FitCentroids ? fitCentroidsAndWrite(problem, targets, fit, run, call.memo)
                         : fitAndWrite(problem, targets, fit, run, call.memo);
  });
}

} // namespace powercells
