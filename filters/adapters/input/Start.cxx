#include "adapters/input/Start.h"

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

template <int D>
int seedCountToDraw(const Request& request, int fixedCount, const Medium<D>& medium,
                    const Cost& shape) {
  if (request.seeds.count != automatic) {
    return request.seeds.count;
  }
  if (shape.isNone() || request.cost.lambda <= 0) {
    throw InputError("Number Of Seeds is -1, the ideal number, which needs a cost and a Lambda "
                     "above 0. Set those, or give a number of seeds.");
  }
  const double ideal = idealCellCount(medium, shape.withLambda(request.cost.lambda));
  if (ideal > largestSeedCount) {
    throw InputError("The ideal number of cells for Lambda = ", request.cost.lambda, " is above ",
                     "the limit of ", largestSeedCount,
                     ". Raise Lambda, or give a Number Of Seeds.");
  }
  return std::max(static_cast<int>(std::lround(ideal)) - fixedCount, 0);
}

void requireRoomForSeeds(int seedCount, int dimension, const Execution& execution) {
  if (seedCount > largestSeedCount) {
    throw InputError("There are ", seedCount, " seeds with the fixed ones, and the limit is ",
                     largestSeedCount, ". Use fewer.");
  }
  // Each process has the whole triangulation, and its share of the output.
  const double bytesPerSeed =
      (dimension == 2 ? 150 : 450) + (dimension == 2 ? 150.0 : 1200.0) / execution.ranks().size();
  requireMemory(bytesPerSeed * seedCount, execution.ranksOnHost(), text(seedCount, " seeds"),
                "Use fewer.");
}

} // namespace

template <int D>
Seeds<D> readStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const Medium<D>& medium, const Cost& shape, const Random& random,
                   Warnings& warnings, const Execution& execution) {
  Seeds<D> seeds;
  seeds.areDrawn = inputs.seeds == nullptr;
  seeds.fixedCount = pointCountOf(inputs.fixedSeeds);
  const int others = seeds.areDrawn ? seedCountToDraw(request, seeds.fixedCount, medium, shape)
                                    : pointCountOf(inputs.seeds);
  const int seedCount = seeds.fixedCount + others;
  seeds.count = seedCount;
  requireRoomForSeeds(seedCount, D, execution);
  if (const PointMasses<D>* points = medium.pointMasses();
      points != nullptr && seeds.areDrawn && others > count(points->points())) {
    warnings.push_back(text("There are ", others, " seeds for only ", points->points().size(),
                            " places with mass, so some get none. Lower Number Of Seeds."));
  }

  seeds.arrays = seeds.areDrawn ? nullptr : lastingArraysOf(inputs.seeds);
  Generators<D> fixed;
  if (seeds.fixedCount > 0) {
    fixed = placesOf<D>(inputs.fixedSeeds, "fixed seed", frame, medium.domain(), warnings);
    seeds.arrays = stacked({lastingArraysOf(inputs.fixedSeeds), seeds.fixedCount},
                           {seeds.arrays, others}, warnings);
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

  const std::vector<double> weights = weightsOf(seeds.arrays, seedCount, request.seeds);
  for (int row = 0; row < seedCount; ++row) {
    seeds.generators[row].weight = weights[row];
  }
  if (arePlaced || seeds.fixedCount > 0) {
    checkCoincidences(seeds.generators, request.seeds, medium.domain(), warnings, execution);
  }
  return seeds;
}

template Seeds<2> readStart(const Request&, const DataByRole&, const Frame&, const Medium<2>&,
                            const Cost&, const Random&, Warnings&, const Execution&);
template Seeds<3> readStart(const Request&, const DataByRole&, const Frame&, const Medium<3>&,
                            const Cost&, const Random&, Warnings&, const Execution&);

} // namespace powercells
