#include "adapters/input/Start.h"

#include "adapters/input/SeedCloud.h"
#include "adapters/pipeline/ArrayStacking.h"
#include "density/points/PointMasses.h"
#include "solver/energy/IdealCells.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkDataSet.h>

namespace powercells {
namespace {

int pointCountOf(vtkDataSet* cloud) {
  return cloud != nullptr ? static_cast<int>(cloud->GetNumberOfPoints()) : 0;
}

/// The kind of seed that lacks the array of weights has the weight 0.
vtkSmartPointer<vtkDataSetAttributes> stackedWithFixed(vtkDataSetAttributes* fixed, int fixedCount,
                                                       const Rows& others,
                                                       const std::string& weightArray,
                                                       Warnings& warnings) {
  std::vector<Rows> parts{{fixed, fixedCount}};
  parts.insert(parts.end(), others.count > 0 ? 1 : 0, others);
  std::vector<std::string> lost;
  auto all = stacked(parts, lost);
  warnOfLostArrays(lost, warnings);
  vtkDataArray* weights = all->GetArray(weightArray.c_str());
  vtkIdType first = 0;
  for (const auto& [arrays, rows] : parts) {
    const bool lacks = arrays == nullptr || arrays->HasArray(weightArray.c_str()) == 0;
    for (vtkIdType k = 0;
         weights != nullptr && lacks && k < rows * weights->GetNumberOfComponents(); ++k) {
      weights->SetVariantValue(first * weights->GetNumberOfComponents() + k, 0);
    }
    first += rows;
  }
  return all;
}

} // namespace

SeedId mostSeedsFor(const Request& request, const Ranks& ranks) {
  return SeedId{largestSeedCount} * (request.mayDivideSeeds ? ranks.size() : 1);
}

template <int D>
SeedId freeSeedCountOf(const Request& request, const DataByRole& inputs, const Medium<D>& medium,
                       const Cost& shape, const Ranks& ranks) {
  if (inputs.seeds != nullptr || request.seeds.count != automatic) {
    return inputs.seeds != nullptr ? inputs.seedCount : request.seeds.count;
  }
  if (shape.isNone() || request.cost.lambda <= 0) {
    throw InputError("Number Of Seeds is -1, the ideal number, which needs a cost and a Lambda "
                     "above 0. Set those, or give a number of seeds.");
  }
  const SeedId ideal = std::llround(idealCellCount(medium, shape.withLambda(request.cost.lambda)));
  if (const SeedId most = mostSeedsFor(request, ranks); ideal > most) {
    throw InputError("The ideal number of cells for Lambda = ", request.cost.lambda, " is above ",
                     "the limit of ", most, ". Raise Lambda, or give a Number Of Seeds.");
  }
  return std::max<SeedId>(ideal - pointCountOf(inputs.fixedSeeds), 0);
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
  constexpr std::array<std::array<double, 4>, 2> bytesOfOutput{
      {{150, 600, 350, 750}, {1200, 1800, 1000, 8500}}};
  const bool hasArcs = dimension == 2 && request.distance.isCurved();
  const double bytesPerSeed = (hasArcs          ? 4000
                               : dimension == 2 ? 150
                                                : 450) +
                              bytesOfOutput.at(dimension - 2).at(request.outputType) / sharers;
  const char* type =
      std::array{"Cells", "Faces", "Triangulation", "Simplices"}.at(request.outputType);
  requireMemory(bytesPerSeed * static_cast<double>(seedCount), execution.ranksOnHost(),
                text(seedCount, isDivided ? " seeds on one rank" : " seeds",
                     request.outputType > 0 ? text(" with the Output Type ", type) : ""),
                isDivided ? "Use fewer, or more hosts." : "Use fewer.");
}

template <int D>
Seeds<D> readStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const Medium<D>& medium, const Cost& shape, const Random& random,
                   Warnings& warnings, const Execution& execution) {
  Seeds<D> seeds;
  seeds.areDrawn = inputs.seeds == nullptr;
  seeds.fixedCount = pointCountOf(inputs.fixedSeeds);
  seeds.count =
      seeds.fixedCount + freeSeedCountOf(request, inputs, medium, shape, execution.ranks());
  if (request.mayDivideSeeds && seeds.count > largestSeedCount) {
    throw undividedSeedsError(seeds.count);
  }
  requireRoomForSeeds(seeds.count, D, request, execution);
  const int others = static_cast<int>(seeds.count) - seeds.fixedCount;
  if (const PointMasses<D>* points = medium.pointMasses();
      points != nullptr && seeds.areDrawn && others > count(points->points())) {
    warnings.push_back(text("There are ", others, " seeds for only ", points->points().size(),
                            " places with mass, so some get none. Lower Number Of Seeds."));
  }

  seeds.arrays = seeds.areDrawn ? nullptr : lastingArraysOf(inputs.seeds);
  Generators<D> fixed;
  if (seeds.fixedCount > 0) {
    fixed = placesOf<D>(inputs.fixedSeeds, "fixed seed", frame, medium.domain(), warnings);
    seeds.arrays = stackedWithFixed(lastingArraysOf(inputs.fixedSeeds), seeds.fixedCount,
                                    {seeds.arrays, others}, request.seeds.weightArray, warnings);
  }
  const bool arePlaced = !seeds.areDrawn && inputs.seedsArePlaced;
  if (request.seeds.areCentroids && !arePlaced) {
    throw InputError(
        "Fit Centroids is on, but no measured centroids are given. Give them as Seeds, "
        "in points or a table with coordinates.");
  }
  if (arePlaced) {
    seeds.generators = placesOf<D>(inputs.seeds, "seed", frame, medium.domain(), warnings);
  } else {
    for (const Vector<D>& place :
         drawSeedsBeside(fixed, medium, shape, others, random, execution)) {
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

template SeedId freeSeedCountOf(const Request&, const DataByRole&, const Medium<2>&, const Cost&,
                                const Ranks&);
template SeedId freeSeedCountOf(const Request&, const DataByRole&, const Medium<3>&, const Cost&,
                                const Ranks&);
template Seeds<2> readStart(const Request&, const DataByRole&, const Frame&, const Medium<2>&,
                            const Cost&, const Random&, Warnings&, const Execution&);
template Seeds<3> readStart(const Request&, const DataByRole&, const Frame&, const Medium<3>&,
                            const Cost&, const Random&, Warnings&, const Execution&);

} // namespace powercells
