#include "problem/Problem.h"

#include "medium/divided/DividedMedium.h"
#include "medium/limited/LimitedMedium.h"
#include "medium/tensors/TensorMedium.h"
#include "problem/Combinations.h"
#include "problem/CostInput.h"
#include "problem/DistanceInput.h"
#include "problem/LimitInput.h"
#include "problem/MediumInput.h"
#include "problem/Start.h"
#include "problem/TensorInput.h"
#include "problem/UnusedSettings.h"
#include "solver/energy/IdealCells.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// As readStart, for so many seeds of which none is fixed. Each process gets those in its block of
/// the medium, and the arrays stay where they are.
template <int D>
Seeds<D> readDividedStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                          DividedMedium<D>& medium, SeedId seedCount, const Random& random,
                          Warnings& warnings, const Execution& execution) {
  const Ranks& ranks = execution.owners();
  requireRoomForSeeds((seedCount - 1) / ranks.size() + 1, D, request, execution);
  execution.report(0.02, "Dividing the seeds among the ranks");
  Seeds<D> seeds;
  seeds.count = seedCount;
  seeds.areDivided = true;
  seeds.areSampled = inputs.seeds == nullptr;
  seeds.arrays = lastingArraysOf(inputs.seeds);
  const auto size = static_cast<int>(seeds.areSampled ? (seedCount + ranks.own()) / ranks.size()
                                                      : pointCountOf(*inputs.seeds));
  const SeedId firstId = ranks.startsOfRuns(size)[ranks.own()];
  seeds.ids = largeVector<SeedId>(size);
  std::iota(seeds.ids.begin(), seeds.ids.end(), firstId);

  const bool arePlaced = !seeds.areSampled && inputs.seedsArePlaced;
  if (arePlaced) {
    seeds.generators = placesOf<D>(*inputs.seeds, "seed", frame, medium.domain(), warnings, ranks);
  } else {
    seeds.generators = withRoomFor<Generator<D>>(size);
    for (const Vector<D>& place : medium.sampleFor(seeds.ids, 0, random, execution)) {
      seeds.generators.push_back({place, 0});
    }
  }
  setWeights(seeds.generators, seeds.arrays, request.seeds, firstId);

  medium.deal(seeds.generators, seeds.ids, execution);
  requireRoomForSeeds(count(seeds.generators), D, request, execution);
  if (arePlaced) {
    checkCoincidences(seeds, request.seeds, medium.domain(), warnings, execution);
  }
  return seeds;
}

/// Those that depend on other settings, or have a gap.
void checkOtherRanges(const Request& request, const Ranks& ranks) {
  if (const double tolerance = request.CurveTolerance;
      tolerance != 0 && !(tolerance >= 1e-12 && tolerance <= 0.1)) {
    throw InputError("`CurveTolerance` is ", tolerance,
                     ". Give a number from 1e-12 to 0.1, or 0 for the usual one.");
  }
  if (const std::optional<double> probe = request.seeds.probeRadius;
      probe && (*probe < 0 || !request.WeightsAreRadii)) {
    throw InputError("`ProbeRadius` is ", *probe,
                     *probe < 0 ? ". Give 0 or more, or -1 for cells that do not end at balls."
                                : ", but the seeds have no radii. Name those in `WeightArray` and "
                                  "turn on `WeightsAreRadii`, or set `ProbeRadius` to -1.");
  }
  if (request.Lambda != automatic && !(request.Lambda >= 0 && request.Lambda <= largestValue)) {
    throw InputError("`Lambda` is ", request.Lambda, ". Give a number from 0 to ", largestValue,
                     ", or -1 to have it chosen.");
  }
  if (request.CostFunction == CostFunctions::PowerLaw &&
      !(request.Exponent > 0 && request.Exponent <= 8)) {
    throw InputError("`Exponent` is ", request.Exponent,
                     ". Give a number above 0 and up to 8; for 0, choose the Fixed cost.");
  }
  const int fewest = request.fixedSeedsInput.isGiven() ? 0 : 1;
  const SeedId most = mostSeedsFor(request, ranks);
  if (const int seeds = request.NumberOfSeeds;
      seeds != automatic && (seeds < fewest || seeds > most)) {
    throw InputError("`NumberOfSeeds` is ", seeds, ". Give a number from ", fewest, " to ", most,
                     ", or -1 for the ideal number for `Lambda`.");
  }
}

/// A column "weight" may well be the people of a town, or the mass of a part.
template <int D>
void warnOfSeedsHiddenByWeights(const std::string& column, const OutputMedium<D>& medium,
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
                   std::shared_ptr<const OutputMedium<D>>& medium, const Cost& shape,
                   const Random& random, Warnings& warnings, const Execution& execution) {
  if (request.mayDivideSeeds && shape.byPlace() == nullptr && shape.isConcave() &&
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
  const LimitedMedium<D> toSampleFrom(medium, limitsOfAll(request.limits));
  return readStart<D>(request, inputs, frame, toSampleFrom, shape, random, warnings, execution);
}

/// A result's own tensors count unless others are named.
void settleTensors(Request& request, const DataByRole& inputs, Warnings& warnings,
                   const Ranks& ranks) {
  const bool hasOwn = ranks.isTrueOnAny(inputs.seeds != nullptr && hasOwnTensors(*inputs.seeds));
  if (hasOwn && !request.tensorArray) {
    warnings.emplace_back("The seeds have tensors, which a solver leaves aside, so its cells have "
                          "other shapes. To keep the tensors, use Power Diagram.");
  } else if (hasOwn && !request.hasTensors()) {
    request.tensorArray = "Tensor";
  }
  request.mayDivideSeeds &= !request.hasTensors();
}

/// The seeds get the array Tensor.
template <int D>
std::shared_ptr<const OutputMedium<D>> withTensors(std::shared_ptr<const OutputMedium<D>> flat,
                                                   const Request& request, const DataByRole& inputs,
                                                   const Frame& frame, Seeds<D>& seeds) {
  const Array array =
      tensorArrayIn(inputs.seeds ? inputs.seeds->pointArrays : Arrays(), *request.tensorArray);
  setArray(*seeds.arrays, array);
  std::vector<Tensor<D>> tensors;
  for (const Tensor<3>& tensor : tensorsAlong(frame.localAxes(), D, array)) {
    tensors.emplace_back(tensor.topLeftCorner<D, D>());
  }
  // Their cost grows as a power of the tolerance's inverse.
  const double usual = D == 2 ? 1e-5 : usualCurveTolerance(D);
  const double tolerance = request.CurveTolerance > 0 ? request.CurveTolerance : usual;
  checkRange("With tensors, `CurveTolerance`", tolerance, D == 2 ? 1e-9 : 1e-5, 0.1);
  return tensorMedium<D>(std::move(flat), std::move(tensors), tolerance);
}

template <int D>
Problem<D> readProblemIn(const Request& request, DataByRole& inputs, const MediumInput& input,
                         Warnings& warnings, const Execution& execution) {
  const std::shared_ptr<const OutputMedium<D>> flat = input.read<D>();
  refuseCombinations(request, *flat, inputs.isMesh && !request.MeanArrays.empty());
  const double tolerance = request.CurveTolerance;
  std::shared_ptr<const OutputMedium<D>> medium =
      withDistance<D>(flat, tolerance, request, inputs, input.frame(), warnings, execution);
  std::shared_ptr<const OutputMedium<D>> hurried =
      medium != flat && !request.frictionInput.isGiven() && tolerance > 0 &&
              tolerance < usualCurveTolerance(D)
          ? withDistance<D>(flat, 0, request, inputs, input.frame(), warnings, execution)
          : nullptr;
  std::optional<CandidateRows> candidates =
      readCandidates(request, inputs, input.frame(), medium, warnings, execution);
  if (Warnings again; hurried) {
    readCandidates(request, inputs, input.frame(), hurried, again, execution);
  }
  std::optional<MeanInput<D>> means;
  if (!request.MeanArrays.empty()) {
    means.emplace(request, inputs, input.frame(), medium->dimension(), execution.ranks());
  }
  Fingerprint settings;
  settings.add(request.RandomSeed);
  const Cost shape = readCostShape(request, inputs, input.frame(), *medium, settings, execution);
  refuseCombinations(request, shape);
  const Random random(request.RandomSeed);
  Seeds<D> seeds =
      readSeeds(request, inputs, input.frame(), medium, shape, random.fork(0), warnings, execution);

  if (request.hasTensors()) {
    medium = withTensors(medium, request, inputs, input.frame(), seeds);
  } else if (!inputs.guessedWeights.empty() && !request.seeds.mustBeDistinct && !seeds.areDivided) {
    warnOfSeedsHiddenByWeights(inputs.guessedWeights, *medium, seeds.generators, warnings,
                               execution);
  }
  const bool choosesLambda = request.Lambda == automatic && !shape.isNone();
  const Cost cost =
      shape.withLambda(choosesLambda ? idealLambda(*medium, shape, seeds.count) : request.Lambda);
  if (choosesLambda && request.removesCells && !canBeIdeal(*medium, shape, seeds.count)) {
    warnings.push_back(
        text("No `Lambda` makes ", seeds.count, " the ideal number of cells, because ",
             "the cost is so nearly linear at their mean mass. Most may vanish. Set ",
             "`Lambda`, or scale m in `CostExpression` so that the cost bends sooner."));
  }
  std::optional<MassLimits> limits;
  if (request.limits.exist()) {
    limits = readLimits(request, seeds, candidates, *medium, settings);
  }
  if (limits || (request.removesCells && !cost.isConcave())) {
    const MassLimits own = limits.value_or(MassLimits());
    medium = std::make_shared<LimitedMedium<D>>(medium, own);
    hurried = hurried ? std::make_shared<LimitedMedium<D>>(hurried, own) : nullptr;
  }
  return {input.frame(),
          std::move(medium),
          std::move(hurried),
          cost,
          std::move(seeds),
          random.fork(1),
          settings,
          limits,
          std::move(candidates),
          std::move(means),
          inputs.coordinateSystem};
}

} // namespace

bool allowsDivision(const Request& request) {
  // Which faces are small is known only where the whole cells are.
  const bool wrapsSmallFaces = request.WrapPeriodicCells &&
                               request.OutputType == OutputTypes::Faces &&
                               request.MinimumFaceArea > 0;
  const bool countsOwnCells = request.OutputType != OutputTypes::Triangulation &&
                              request.OutputType != OutputTypes::Simplices &&
                              !request.WrapPeriodicCells;
  return !wrapsSmallFaces && (countsOwnCells || !request.CountFaceEdges) &&
         !request.fixedSeedsInput.isGiven() && !request.candidatesInput.isGiven() &&
         !request.limits.exist() && request.DomainMode <= DomainModes::Shape &&
         !request.PointsAreDensity && !request.isCurved() && request.MeanArrays.empty() &&
         request.MinimumEdgeLength == 0;
}

AnyProblem readProblem(Request& request, SettingsUsed& usedBefore, Warnings& warnings,
                       const Execution& execution) {
  checkOtherRanges(request, execution.ranks());
  request.density.sizePowers = {
      sizePowerFor(request, 2),
      sizePowerFor(request, request.DomainMode == DomainModes::Surface ? 2 : 3)};
  DataByRole inputs(request, warnings, execution);
  settleTensors(request, inputs, warnings, execution.ranks());
  refuseCombinations(request);
  const MediumInput input(request, inputs, warnings, execution);
  warnOfUnused(settingsMadeIn(request, inputs, input.frame(), input.hasDensityValues()), usedBefore,
               warnings);
  if (input.frame().dimension() == 2) {
    return {readProblemIn<2>(request, inputs, input, warnings, execution)};
  }
  return {readProblemIn<3>(request, inputs, input, warnings, execution)};
}

} // namespace powercells
