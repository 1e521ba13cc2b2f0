#include "problem/Start.h"

#include "data/Arrays.h"
#include "density/points/PointMasses.h"
#include "problem/SeedCloud.h"
#include "solver/energy/IdealCells.h"
#include "support/Error.h"
#include "support/Memory.h"

namespace powercells {
namespace {

int fixedCountOf(const DataByRole& inputs) {
  return inputs.fixedSeeds != nullptr ? static_cast<int>(inputs.fixedSeeds->points.rows) : 0;
}

/// The kind of seed that lacks the array of weights has the weight 0.
Arrays stackedWithFixed(const Rows& fixed, const Rows& others, const std::string& weightArray,
                        Warnings& warnings) {
  const std::vector<Rows> parts =
      others.count > 0 ? std::vector{fixed, others} : std::vector{fixed};
  Names lost;
  Arrays all = stacked(parts, lost);
  warnOfLostArrays(lost, warnings);
  const Array* weights = numbersNamed(all, weightArray);
  Id first = 0;
  for (const Rows& part : parts) {
    if (weights != nullptr && !part.arrays.has(weightArray)) {
      weights->withNumbers([&](auto* values) {
        std::fill_n(values + first * weights->width, part.count * weights->width, 0);
      });
    }
    first += part.count;
  }
  return all;
}

/// Of seeds that are not fixed. Where a cost chooses their number, they are only a first guess.
template <int D>
SeedId countWithin(const CandidateSites<D>& list, const Generators<D>& fixed, SeedId wanted,
                   const Request& request) {
  const std::vector<bool> isTaken = list.takenBy(State<D>(fixed, count(fixed)));
  const SeedId free = std::count(isTaken.begin(), isTaken.end(), false);
  const bool areGiven = request.seedsInput.isGiven();
  if (wanted > free && (areGiven || request.CostFunction == CostFunctions::None)) {
    throw InputError("There are ", wanted, " seeds, but `Candidates` has only ", free,
                     free == 1 ? " place" : " places", " for them. ",
                     areGiven ? "Give fewer `Seeds`" : "Lower `NumberOfSeeds`",
                     ", or give more candidates.");
  }
  return std::min(wanted, free);
}

template <int D>
SeedId countForSizes(const Request& request, const OutputMedium<D>& medium, const Ranks& ranks) {
  const int dimension = medium.dimension();
  double wanted = 0;
  for (const auto& [density, volume] : medium.levels()) {
    wanted += volume * std::pow(density, dimension / request.density.sizePowers[dimension - 2]);
  }
  if (const SeedId most = mostSeedsFor(request, ranks); wanted > static_cast<double>(most)) {
    throw InputError("The sizes call for ", wanted, " cells, and the limit is ", most,
                     ". Give larger sizes, in the units of the coordinates.");
  }
  return std::max<SeedId>(std::llround(wanted), 1);
}

} // namespace

SeedId mostSeedsFor(const Request& request, const Ranks& ranks) {
  return SeedId{largestSeedCount} * (request.mayDivideSeeds ? ranks.size() : 1);
}

template <int D>
SeedId freeSeedCountOf(const Request& request, const DataByRole& inputs,
                       const OutputMedium<D>& medium, const Cost& shape, const Ranks& ranks) {
  if (inputs.seeds != nullptr || request.NumberOfSeeds != automatic) {
    return inputs.seeds != nullptr ? inputs.seedCount : request.NumberOfSeeds;
  }
  if (request.ValuesAreSizes) {
    return std::max<SeedId>(countForSizes(request, medium, ranks) - fixedCountOf(inputs), 0);
  }
  if (shape.isNone() || request.Lambda <= 0) {
    throw InputError("`NumberOfSeeds` is -1, the ideal number, which needs a cost and a `Lambda` "
                     "above 0, or `ValuesAreSizes`. Set those, or give a number of seeds.");
  }
  const SeedId ideal = std::llround(idealCellCount(medium, shape.withLambda(request.Lambda)));
  if (const SeedId most = mostSeedsFor(request, ranks); ideal > most) {
    throw InputError(
        "The ideal number of cells for `Lambda` = ", request.Lambda, " is above ", "the limit of ",
        most, shape.isConcave() ? ". Raise `Lambda`" : ". Add a price for each cell to the cost",
        ", or give a `NumberOfSeeds`.");
  }
  return std::max<SeedId>(ideal - fixedCountOf(inputs), 0);
}

void requireRoomForSeeds(SeedId seedCount, int dimension, const Request& request,
                         const Execution& execution) {
  const bool isDivided = execution.owners().size() > 1;
  if (seedCount > largestSeedCount) {
    throw isDivided
        ? InputError("A rank would have ", seedCount, " seeds, and the limit for each is ",
                     largestSeedCount, ". Use more ranks, or fewer seeds.")
        : InputError("There are ", seedCount, " seeds with the fixed ones, and the limit is ",
                     largestSeedCount, ". Use fewer.");
  }
  // Otherwise each process has the whole triangulation, and its share of the output.
  const double sharers = isDivided ? 1 : execution.ranks().size();
  // The least that each output type was measured to take, in 2D and 3D.
  constexpr std::array<std::array<double, 5>, 2> bytesOfOutput{
      {{150, 600, 350, 750, 90}, {1200, 1800, 1000, 8500, 100}}};
  const auto outputType = static_cast<int>(request.OutputType);
  const bool hasArcs = dimension == 2 && request.isCurved();
  const double bytesPerSeed = (hasArcs          ? 4000
                               : dimension == 2 ? 150
                                                : 450) +
                              bytesOfOutput.at(dimension - 2).at(outputType) / sharers;
  const char* type =
      std::array{"Cells", "Faces", "Triangulation", "Simplices", "None"}.at(outputType);
  requireMemory(bytesPerSeed * static_cast<double>(seedCount), execution.ranksOnHost(),
                text(seedCount, isDivided ? " seeds on one rank" : " seeds",
                     outputType > 0 ? text(" with the `OutputType` ", type) : ""),
                isDivided ? "Use fewer, or more hosts." : "Use fewer.");
}

template <int D>
Seeds<D> readStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const OutputMedium<D>& medium, const Cost& shape, const Random& random,
                   Warnings& warnings, const Execution& execution) {
  Seeds<D> seeds;
  seeds.areSampled = inputs.seeds == nullptr;
  seeds.fixedCount = fixedCountOf(inputs);
  seeds.count = freeSeedCountOf(request, inputs, medium, shape, execution.ranks());
  Generators<D> fixed;
  if (seeds.fixedCount > 0) {
    fixed = placesOf<D>(*inputs.fixedSeeds, "fixed seed", frame, medium.domain(), warnings);
  }
  if (const CandidateSites<D>* list = medium.confinement().list()) {
    seeds.count = countWithin(*list, fixed, seeds.count, request);
  }
  seeds.count += seeds.fixedCount;
  if (request.mayDivideSeeds && seeds.count > largestSeedCount) {
    throw undividedSeedsError(seeds.count);
  }
  requireRoomForSeeds(seeds.count, D, request, execution);
  const int others = static_cast<int>(seeds.count) - seeds.fixedCount;
  if (const PointMasses<D>* points = medium.contents().points;
      points != nullptr && seeds.areSampled && !request.choosesCount &&
      others > count(points->points())) {
    warnings.push_back(text("There are ", others, " seeds for only ", points->points().size(),
                            " places with mass, so some get none. Lower `NumberOfSeeds`."));
  }

  seeds.arrays = lastingArraysOf(inputs.seeds);
  if (seeds.fixedCount > 0) {
    seeds.arrays = stackedWithFixed({*lastingArraysOf(inputs.fixedSeeds), seeds.fixedCount},
                                    {seeds.arrays.value_or(Arrays()), others},
                                    request.seeds.weightArray, warnings);
  }
  const bool arePlaced = !seeds.areSampled && inputs.seedsArePlaced;
  seeds.areDrawn = !arePlaced;
  if (request.seeds.areCentroids && !arePlaced) {
    throw InputError("`FitCentroids` is on, but no measured centroids are given. Give them as "
                     "`Seeds`, in points or a table with coordinates.");
  }
  if (arePlaced) {
    seeds.generators = placesOf<D>(*inputs.seeds, "seed", frame, medium.domain(), warnings);
  } else {
    for (const Vector<D>& place :
         sampleSeedsBeside(fixed, medium, shape, others, random, execution)) {
      seeds.generators.push_back({place, 0});
    }
  }
  seeds.generators.insert(seeds.generators.begin(), fixed.begin(), fixed.end());

  setWeights(seeds.generators, seeds.arrays, request.seeds);
  if (arePlaced || seeds.fixedCount > 0) {
    checkCoincidences(seeds, request.seeds, medium.domain(), warnings, execution);
  }
  return seeds;
}

POWERCELLS_INSTANTIATE(freeSeedCountOf);
POWERCELLS_INSTANTIATE(readStart);

} // namespace powercells
