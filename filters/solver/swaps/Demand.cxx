#include "solver/swaps/Demand.h"

#include "solver/energy/IdealCells.h"

namespace powercells {
namespace {

/// Their diagram and their tree take up to a kB each.
constexpr int mostLumps = 1 << 19;

int lumpCountFor(int cellCount, int perCell, int fewest) {
  const auto wanted =
      static_cast<int>(std::clamp<double>(1.0 * perCell * cellCount, fewest, mostLumps));
  return std::max(wanted, 4 * cellCount);
}

/// The places are those of the lumps' generators, or none if the lumps are points.
template <int D>
Demand demandOf(const Medium<D>& medium, const std::vector<Lump<D>>& lumps,
                const std::vector<Vector<D>>& places) {
  const Distance<D>& distance = medium.distance();
  Demand demand{{medium.domain(), distance, medium.dimension()}};
  demand.arePoints = places.empty();
  const auto spotOf = [&](const Vector<D>& place) {
    return demand.space.wrap(distance.spotOf(medium.domain().wrap(place)));
  };
  double total = 0;
  for (int k = 0; k < count(lumps); ++k) {
    if (lumps[k].mass > 0) {
      demand.spots.push_back(spotOf(lumps[k].centre));
      demand.stands.push_back(demand.arePoints ? demand.spots.back() : spotOf(places[k]));
      total += demand.masses.emplace_back(lumps[k].mass);
    }
  }
  Eigen::VectorXd::Map(demand.masses.data(), demand.size()) *= medium.totalMass() / total;
  return demand;
}

} // namespace

template <int D>
Demand measuredDemand(const Medium<D>& medium, const Cost& cost, int cellCount,
                      const Random& random, const Execution& execution) {
  if (const auto points = medium.lumpsOfPoints(lumpCountFor(cellCount, 32, 4096))) {
    return demandOf(medium, *points, {});
  }
  // Within a short reach all that counts is where the mass is densest.
  const double reach = std::pow(medium.distance().ceiling() / medium.distance().costOfLength(1),
                                1 / medium.distance().degree());
  if (reach < infinity) {
    const double size = medium.distance().unit() * medium.domain().bounds().diagonal().norm();
    const double wanted = 4 * std::pow(size / reach, medium.dimension()) / cellCount;
    const std::vector<Vector<D>> places = medium.sample(
        lumpCountFor(cellCount, static_cast<int>(std::clamp(wanted, 16.0, 256.0)), 8192), 1, random,
        execution);
    return demandOf(medium, medium.lumpsRound(places, execution), places);
  }
  // Nothing but swaps moves a generator to a candidate that is far off, so they must be right.
  const int lumpCount = medium.confinement().list() != nullptr ? lumpCountFor(cellCount, 64, 8192)
                                                               : lumpCountFor(cellCount, 16, 256);
  const std::vector<Vector<D>> places =
      medium.sample(lumpCount, crowdingExponent(medium, cost, cellCount), random, execution);
  return demandOf(medium, medium.lumpsRound(places, execution), places);
}

template <int D>
Demand sampledDemand(const Medium<D>& medium, int cellCount, const Random& random,
                     const Execution& execution) {
  if (const auto points = medium.lumpsOfPoints(lumpCountFor(cellCount, 16, 1024))) {
    return demandOf(medium, *points, {});
  }
  const std::vector<Vector<D>> places =
      medium.sample(lumpCountFor(cellCount, 6, 64), 1, random, execution);
  std::vector<Lump<D>> lumps;
  lumps.reserve(places.size());
  for (const Vector<D>& place : places) {
    lumps.push_back({place, 1, 0});
  }
  return demandOf(medium, lumps, places);
}

POWERCELLS_INSTANTIATE(measuredDemand);
POWERCELLS_INSTANTIATE(sampledDemand);

} // namespace powercells
