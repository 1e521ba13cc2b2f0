#include "adapters/input/DividedStart.h"

#include "support/Error.h"

#include <vtkDataSet.h>

namespace powercells {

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
  seeds.areDrawn = inputs.seeds == nullptr;
  seeds.arrays = seeds.areDrawn ? nullptr : lastingArraysOf(inputs.seeds);
  const auto size = static_cast<int>(seeds.areDrawn ? (seedCount + ranks.own()) / ranks.size()
                                                    : inputs.seeds->GetNumberOfPoints());
  const SeedId firstId = ranks.startsOfRuns(size)[ranks.own()];
  seeds.ids = largeVector<SeedId>(size);
  std::iota(seeds.ids.begin(), seeds.ids.end(), firstId);

  const bool arePlaced = !seeds.areDrawn && inputs.seedsArePlaced;
  if (arePlaced) {
    seeds.generators = placesOf<D>(inputs.seeds, "seed", frame, medium.domain(), warnings, ranks);
  } else {
    seeds.generators = withRoomFor<Generator<D>>(size);
    for (const Vector<D>& place : medium.drawFor(seeds.ids, 0, random, execution)) {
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

template Seeds<2> readDividedStart(const Request&, const DataByRole&, const Frame&,
                                   DividedMedium<2>&, SeedId, const Random&, Warnings&,
                                   const Execution&);
template Seeds<3> readDividedStart(const Request&, const DataByRole&, const Frame&,
                                   DividedMedium<3>&, SeedId, const Random&, Warnings&,
                                   const Execution&);

} // namespace powercells
