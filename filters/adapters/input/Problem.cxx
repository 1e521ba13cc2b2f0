#include "adapters/input/Problem.h"

#include "adapters/input/CostInput.h"
#include "adapters/input/DistanceInput.h"
#include "adapters/input/DividedStart.h"
#include "adapters/input/LimitInput.h"
#include "adapters/input/MediumInput.h"
#include "adapters/input/UnusedSettings.h"
#include "solver/energy/IdealCells.h"
#include "solver/transport/LimitedMedium.h"
#include "support/Error.h"

namespace powercells {
namespace {

void checkRanges(const Request& request, const Ranks& ranks) {
  if (const DomainMode mode = request.domain.mode;
      mode < DomainMode::Input || mode > DomainMode::Surface) {
    throw InputError("Domain Mode is ", static_cast<int>(mode),
                     ". Choose Input, Density Hull, Bounds, Shape, Density Support or Surface.");
  }
  for (const int flag : request.domain.periodic) {
    if (flag != 0 && flag != 1) {
      throw InputError("Periodic is ", flag, " along an axis. Give 0 or 1 for each.");
    }
  }
  const CostSettings& cost = request.cost;
  if (cost.function < CostFunction::Surface || cost.function > CostFunction::None) {
    throw InputError("Cost Function is ", static_cast<int>(cost.function), ". Choose Surface, ",
                     "Power Law, Entropy, Fixed, Expression or None.");
  }
  if (cost.lambda != automatic && !(cost.lambda >= 0 && cost.lambda <= largestValue)) {
    throw InputError("Lambda is ", cost.lambda, ". Give a number from 0 to ", largestValue,
                     ", or -1 to have it chosen.");
  }
  if (cost.function == CostFunction::PowerLaw && !(cost.exponent > 0 && cost.exponent < 1)) {
    throw InputError("Exponent is ", cost.exponent, ". Give a number above 0 and below 1, so that ",
                     "the cost is concave; for 0, choose the Fixed cost.");
  }
  const int fewest = request.fixedSeedsInput.data != nullptr ? 0 : 1;
  const SeedId most = mostSeedsFor(request, ranks);
  if (const int seeds = request.seeds.count;
      seeds != automatic && (seeds < fewest || seeds > most)) {
    throw InputError("Number Of Seeds is ", seeds, ". Give a number from ", fewest, " to ", most,
                     ", or -1 for the ideal number for Lambda.");
  }
}

void refuseWhatHasNoHessian(const Request& request) {
  const CostSettings& cost = request.cost;
  const char* other = nullptr;
  if (cost.function == CostFunction::Expression && Expression(cost.expression).dependsOnPlace()) {
    other = "a Cost Expression that depends on place";
  }
  if (request.limits.exist()) {
    other = "Minimum Mass, Maximum Mass or Capacity Array";
  }
  if (request.density.isOnPoints) {
    other = "Points Are Density";
  }
  if (request.distance.isCurved()) {
    other = "curved cells, from Distance Exponent or Geographic";
  }
  if (other != nullptr) {
    throw InputError(request.isNewton ? "The Newton method" : "Number Of Modes",
                     " does not go with ", other,
                     request.isNewton ? ". Choose Accelerated." : ". Set it to 0.");
  }
}

/// A column "weight" may well be the people of a town, or the mass of a part.
template <int D>
void warnOfSeedsHiddenByWeights(const std::string& column, const Medium<D>& medium,
                                Generators<D> seeds, Warnings& warnings,
                                const Execution& execution) {
  const auto cellCount = [&] {
    State<D> state(seeds);
    medium.newFinder()->measure(state, execution);
    return count(state.indicesWithVolume(execution));
  };
  const int withWeights = cellCount();
  for (Generator<D>& seed : seeds) {
    seed.weight = 0;
  }
  if (const int hidden = withWeights < count(seeds) ? cellCount() - withWeights : 0; hidden > 0) {
    warnings.push_back(guessedWeightsWarning(column, hidden));
  }
}

/// A divided descent in 2D relaxes no regions, and takes half as many diagrams again.
bool paysToDivide(SeedId seedCount, int dimension, const Request& request, const Ranks& ranks) {
  const bool losesRegions = dimension == 2 && request.isAccelerated && ranks.size() < 4;
  return seedCount >= (losesRegions ? 100'000 : fewestSeedsToDivide);
}

/// Where the seeds are divided among the processes, it replaces the medium.
template <int D>
Seeds<D> readSeeds(const Request& request, DataByRole& inputs, const Frame& frame,
                   std::shared_ptr<const Medium<D>>& medium, const Cost& shape,
                   const Random& random, Warnings& warnings, const Execution& execution) {
  if (request.mayDivideSeeds && shape.byPlace() == nullptr &&
      DividedMedium<D>::canReplace(*medium)) {
    if (const SeedId seedCount =
            freeSeedCountOf(request, inputs, *medium, shape, execution.ranks());
        paysToDivide(seedCount, D, request, execution.ranks())) {
      const auto divided = std::make_shared<DividedMedium<D>>(medium->domain());
      medium = divided;
      return readDividedStart(request, inputs, frame, *divided, seedCount, random, warnings,
                              execution.divided());
    }
  }
  inputs.gatherSeeds();
  // The seeds' own capacities are not known until they are read.
  const LimitedMedium<D> toDrawFrom(medium, limitsOfAll(request.limits));
  return readStart<D>(request, inputs, frame, toDrawFrom, shape, random, warnings, execution);
}

template <int D>
Problem<D> readProblemIn(const Request& request, DataByRole& inputs, const MediumInput& input,
                         Warnings& warnings, const Execution& execution) {
  const std::shared_ptr<const Medium<D>> flat = input.read<D>();
  const double tolerance = request.distance.tolerance;
  std::shared_ptr<const Medium<D>> medium =
      withDistance<D>(flat, tolerance, request, inputs, input.frame(), execution);
  std::shared_ptr<const Medium<D>> hurried =
      medium != flat && tolerance > 0 && tolerance < usualCurveTolerance(D)
          ? withDistance<D>(flat, 0, request, inputs, input.frame(), execution)
          : nullptr;
  std::optional<MeanInput<D>> means;
  if (!request.meanArrays.empty()) {
    means.emplace(request, inputs, input.frame(), medium->dimension(), execution.ranks());
  }
  Fingerprint settings;
  settings.add(request.seeds.randomSeed);
  const Cost shape = readCostShape(request, inputs, input.frame(), *medium, settings, execution);
  const Random random(request.seeds.randomSeed);
  Seeds<D> seeds =
      readSeeds(request, inputs, input.frame(), medium, shape, random.fork(0), warnings, execution);

  if (!inputs.guessedWeights.empty() && !request.seeds.mustBeDistinct && !seeds.areDivided) {
    warnOfSeedsHiddenByWeights(inputs.guessedWeights, *medium, seeds.generators, warnings,
                               execution);
  }
  const bool choosesLambda = request.cost.lambda == automatic && !shape.isNone();
  const Cost cost = shape.withLambda(choosesLambda ? idealLambda(*medium, shape, seeds.count)
                                                   : request.cost.lambda);
  if (choosesLambda && request.cost.removesCells && !canBeIdeal(*medium, shape, seeds.count)) {
    warnings.push_back(
        text("No Lambda makes ", seeds.count, " the ideal number of cells, because ",
             "the cost is so nearly linear at their mean mass. Most may vanish. Set ",
             "Lambda, or scale m in Cost Expression so that the cost bends sooner."));
  }
  std::optional<MassLimits> limits;
  if (request.limits.exist()) {
    limits = readLimits(request.limits, seeds.arrays, count(seeds.generators), medium->totalMass());
    medium = std::make_shared<LimitedMedium<D>>(medium, *limits);
    hurried = hurried ? std::make_shared<LimitedMedium<D>>(hurried, *limits) : nullptr;
  }
  return {input.frame(),    std::move(medium),      std::move(hurried), cost,
          std::move(seeds), random.fork(1),         settings,           limits,
          std::move(means), inputs.coordinateSystem};
}

} // namespace

bool allowsDivision(const Request& request) {
  return request.fixedSeedsInput.data == nullptr && !request.limits.exist() &&
         request.domain.mode <= DomainMode::Shape && !request.density.isOnPoints &&
         !request.distance.isCurved() && request.meanArrays.empty();
}

AnyProblem readProblem(Request& request, SettingsUsed& usedBefore, Warnings& warnings,
                       const Execution& execution) {
  checkRanges(request, execution.ranks());
  checkDistance(request.distance);
  DataByRole inputs(request, warnings, execution);
  if (request.needsHessian) {
    refuseWhatHasNoHessian(request);
  }
  const MediumInput input(request, inputs, warnings, execution);
  warnOfUnused(settingsMadeIn(request, inputs, input.frame(), input.hasDensityValues()), usedBefore,
               warnings);
  if (input.frame().dimension() == 2) {
    return {readProblemIn<2>(request, inputs, input, warnings, execution)};
  }
  return {readProblemIn<3>(request, inputs, input, warnings, execution)};
}

} // namespace powercells
