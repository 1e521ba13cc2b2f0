#include "problem/LimitInput.h"

#include "data/Arrays.h"
#include "support/Error.h"

#include <iomanip>

namespace powercells {
namespace {

std::vector<double> capacitiesIn(const Array& array, const char* owner,
                                 const LimitSettings& settings) {
  std::vector<double> capacities(array.rows);
  for (int row = 0; row < count(capacities); ++row) {
    const double value = array(row);
    if (value < 0) {
      throw InputError("The ", owner, " in row ", row, " has the capacity ", value, " in \"",
                       settings.capacityArray,
                       "\". Give a positive number, or 0 for `MaximumMass`.");
    }
    if (value > 0 && value < settings.least) {
      throw InputError("The ", owner, " in row ", row, " has the capacity ", value,
                       ", which is below the `MinimumMass` of ", settings.least,
                       ". Raise the one or lower the other.");
    }
    capacities[row] = std::isnan(value) ? 0 : value;
  }
  return capacities;
}

/// The most mass that the seeds can hold, with those that have no capacity of their own on the
/// largest candidates, and how many they are then.
template <int D>
std::pair<double, int> roomOf(const MassLimits& limits, const Seeds<D>& seeds,
                              const CandidateSites<D>* list, bool choosesCount) {
  double room = 0;
  int unplaced = 0;
  for (int id = 0; id < count(seeds.generators); ++id) {
    const bool goesByPlace =
        list != nullptr && id >= seeds.fixedCount && limits.ownCapacityOf(id) == 0;
    unplaced += goesByPlace ? 1 : 0;
    room += goesByPlace ? 0 : limits.rangeOf(id, seeds.generators[id].position).most;
  }
  if (list == nullptr) {
    return {room, count(seeds.generators)};
  }
  const Generators<D> fixed(seeds.generators.begin(), seeds.generators.begin() + seeds.fixedCount);
  const std::vector<bool> isTaken = list->takenBy(State<D>(fixed, seeds.fixedCount));
  std::vector<double> rooms;
  for (int k = 0; k < list->size(); ++k) {
    if (!isTaken[k]) {
      rooms.push_back(limits.rangeOf(-1, (*list)[k]).most);
    }
  }
  std::sort(rooms.rbegin(), rooms.rend());
  rooms.resize(choosesCount ? rooms.size() : unplaced);
  return {std::accumulate(rooms.begin(), rooms.end(), room),
          count(seeds.generators) - unplaced + count(rooms)};
}

} // namespace

template <int D>
MassLimits readLimits(const Request& request, const Seeds<D>& seeds,
                      const std::optional<CandidateRows>& candidates, const Medium<D>& medium,
                      Fingerprint& fingerprint) {
  const LimitSettings& settings = request.limits;
  const std::string& name = settings.capacityArray;
  const CandidateSites<D>* list = medium.confinement().list();
  MassLimits limits = limitsOfAll(settings);
  if (limits.least > limits.most) {
    throw InputError("`MinimumMass` is ", limits.least, ", which is above the `MaximumMass` of ",
                     limits.most, ". Lower the one or raise the other.");
  }
  if (const Array* array =
          candidates && !name.empty() ? numbersNamed(candidates->arrays, name, 1) : nullptr) {
    const std::vector<double> byRow = capacitiesIn(*array, "candidate", settings);
    std::vector<double> own;
    for (const Id row : candidates->rows) {
      fingerprint.add(own.emplace_back(byRow[row]));
    }
    limits.capacityAt = [own, list, fixedCount = seeds.fixedCount](SeedId id,
                                                                   const Vector<3>& place) {
      return id >= 0 && id < fixedCount ? 0 : own[list->nearestTo(place.head<D>())];
    };
  } else if (candidates && !name.empty() && !(seeds.arrays && seeds.arrays->has(name))) {
    throw InputError(
        "Neither the candidates nor the seeds have an array \"", name,
        "\" with one number for each. Set `CapacityArray` to one that has, or leave it empty.");
  }
  if (!name.empty() && (!limits.capacityAt || (seeds.arrays && seeds.arrays->has(name)))) {
    limits.capacities =
        capacitiesIn(numbersOfSeeds(seeds.arrays, name, "`CapacityArray`"), "seed", settings);
  }

  const double totalMass = medium.totalMass();
  const bool choosesCount = request.choosesCount && !limits.bindsSeedsFrom(seeds.fixedCount);
  if (const auto [room, most] = roomOf(limits, seeds, list, choosesCount);
      !MassRange{0, room}.canHold(totalMass) && request.Reach == 0) {
    throw InputError("The capacities of the ", most, list != nullptr ? " largest sites" : " seeds",
                     " sum to ", std::setprecision(9), room,
                     ", which cannot hold the total mass of ", totalMass, ". Raise `MaximumMass`",
                     name.empty() ? "" : " or those in `CapacityArray`",
                     choosesCount ? ", give more candidates" : ", use more seeds",
                     ", or set a `Reach`, beyond which mass is not served.");
  }
  const int fewest = choosesCount ? std::max(seeds.fixedCount, 1) : count(seeds.generators);
  if (!MassRange{limits.least * fewest}.canBeFilledBy(totalMass)) {
    throw InputError("`MinimumMass` is ", std::setprecision(9), limits.least, ", so the ", fewest,
                     " seeds need ", limits.least * fewest, ", but the total mass is only ",
                     totalMass, ". Lower it to ", totalMass / fewest,
                     " or less, or use fewer seeds.");
  }
  return limits;
}

POWERCELLS_INSTANTIATE(readLimits);

} // namespace powercells
