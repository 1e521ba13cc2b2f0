#include "shape/mending/Partitions.h"

#include "geometry/Ridges.h"
#include "support/DisjointSets.h"

#include <map>
#include <set>

namespace powercells {
namespace {

/// `rooms` groups the sides of facets that face one room. The front of a facet is 2 × its index,
/// and its back the next number.
template <int D>
std::vector<int> partitionsAmong(const std::vector<int>& facets, const Soup<D>& soup,
                                 DisjointSets& rooms) {
  const Vector<D> apex = soup.cornersOf(facets[0])[0];
  std::map<int, double> volumes;
  for (const int facet : facets) {
    const double cone = coneVolume<D>(apex, soup.cornersOf(facet));
    volumes[rooms.leastWith(2 * facet)] -= cone;
    volumes[rooms.leastWith(2 * facet + 1)] += cone;
  }
  const int outside =
      std::min_element(volumes.begin(), volumes.end(), [](const auto& a, const auto& b) {
        return a.second < b.second;
      })->first;
  std::vector<int> found;
  std::array<double, 3> sizesBySidesOutside{};
  for (const int facet : facets) {
    const int sides = static_cast<int>(rooms.leastWith(2 * facet) == outside) +
                      static_cast<int>(rooms.leastWith(2 * facet + 1) == outside);
    sizesBySidesOutside[sides] += measureOf<D, D>(soup.cornersOf(facet));
    if (sides != 1) {
      found.push_back(facet);
    }
  }
  // A part with a hole would look like one large fin.
  return sizesBySidesOutside[2] < 0.1 * sizesBySidesOutside[1] ? found : std::vector<int>();
}

} // namespace

template <int D>
Tally removePartitions(Soup<D>& soup) {
  const Ridges<D> ridges(soup);
  std::vector<bool> branches(soup.size());
  ridges.forEach([&](const RidgeUse* uses, int useCount) {
    branches[uses->facet] = branches[uses->facet] || (useCount > 1 && useCount % 2 == 1);
  });
  if (std::find(branches.begin(), branches.end(), true) == branches.end()) {
    return {};
  }
  DisjointSets wholes(soup.size());
  DisjointSets rooms(2 * soup.simplices.size());
  ridges.forEach([&](const RidgeUse* uses, int useCount) {
    const std::vector<RidgeUse> sorted = inTurn<D>(uses, useCount, soup);
    for (int k = 0; k < useCount; ++k) {
      const RidgeUse& next = sorted[(k + 1) % useCount];
      wholes.join(sorted[k].facet, next.facet);
      rooms.join(2 * sorted[k].facet + (sorted[k].isForward ? 1 : 0),
                 2 * next.facet + (next.isForward ? 0 : 1));
    }
  });
  const Patches patches = Patches::of<D>(soup, ridges);
  std::set<int> removedPatches;
  std::vector<bool> isRemoved(soup.size());
  double size = 0;
  for (const std::vector<int>& facets : wholes.groups()) {
    if (std::none_of(facets.begin(), facets.end(),
                     [&](int facet) -> bool { return branches[facet]; })) {
      continue;
    }
    for (const int facet : partitionsAmong<D>(facets, soup, rooms)) {
      isRemoved[facet] = true;
      removedPatches.insert(patches.patchOf[facet]);
      size += measureOf<D, D>(soup.cornersOf(facet));
    }
  }
  soup.remove(isRemoved);
  return {count(removedPatches), size};
}

template Tally removePartitions(Soup<2>&);
template Tally removePartitions(Soup<3>&);

} // namespace powercells
