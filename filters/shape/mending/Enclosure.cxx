#include "shape/mending/Enclosure.h"

#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "shape/mending/Contacts.h"
#include "shape/mending/Holes.h"
#include "shape/mending/Junctions.h"
#include "shape/mending/Overlaps.h"
#include "shape/mending/Soup.h"
#include "shape/mending/Union.h"
#include "shape/mending/Winding.h"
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

/// Where three facets meet, as at a single wall between two parts, their number round a point says
/// nothing. Of facets that hang together with such a ridge, this keeps those that have the outside
/// on just one side, and so removes walls and small fins.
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

/// Makes facets meet edge to edge, and caps their holes. The result has no boundary yet.
template <int D>
Enclosure<D> close(Soup<D>& soup, double tolerance, const Execution& execution) {
  Enclosure<D> result;
  for (int facet = 0; facet < soup.size(); ++facet) {
    result.size += measureOf<D, D>(soup.cornersOf(facet));
  }
  soup.weld(tolerance, execution);
  soup.cancelPairs();
  if (std::all_of(soup.parts.begin(), soup.parts.end(), [](int part) { return part < 0; })) {
    soup.parts = windAlike<D>(soup).patchOf;
  }
  splitAtJunctions(soup, tolerance, execution);
  result.partitions = removePartitions(soup);
  result.holes = capHoles(soup, tolerance, execution);
  return result;
}

/// By parity, which is quick. It leaves no boundary if the facets cross.
template <int D>
Enclosure<D> enclosedWithin(double tolerance, Soup<D> soup, const Execution& execution) {
  Enclosure<D> result = close(soup, tolerance, execution);
  if (result.holes.size > Enclosure<D>::largestHoleShare * result.size) {
    return result;
  }
  if (D == 2 && result.holes.count > 0) {
    splitAtJunctions(soup, tolerance, execution);
  }
  FacetTree<D> tree(soup, execution);
  Contacts<D> contacts(tree, tolerance, execution);
  if constexpr (D == 3) {
    if (!contacts.overlaps.empty() && contacts.crossings.empty()) {
      resolveOverlaps(soup, contacts.overlaps, tolerance, execution);
      soup.weld(tolerance, execution);
      soup.cancelPairs();
      splitAtJunctions(soup, tolerance, execution);
      tree = FacetTree<D>(soup, execution);
      contacts = Contacts<D>(tree, tolerance, execution);
    }
  }
  result.crossesItself = !contacts.crossings.empty() || !contacts.overlaps.empty();
  if (result.crossesItself) {
    return result;
  }
  const Winding<D> winding(tree, soup.parts, tolerance, execution);
  result.crossesItself = winding.doubtful.has_value();
  if (!result.crossesItself) {
    winding.applyTo(soup);
    result.boundary = std::move(soup);
  }
  return result;
}

/// Facets that are closed already stay as they are, since mending would blur which part each is of.
template <int D>
Facets<D> boundaryOfCrossing(Soup<D> soup, double tolerance, const Execution& execution) {
  soup.weld(tolerance, execution);
  std::vector<bool> isDegenerate(soup.size());
  for (int facet = 0; facet < soup.size(); ++facet) {
    const auto& corners = soup.simplices[facet];
    isDegenerate[facet] =
        corners[0] == corners[1] ||
        (D == 3 && (corners[0] == corners[D - 1] || corners[1] == corners[D - 1]));
  }
  soup.remove(isDegenerate);
  if (!Ridges<D>(soup).open().empty()) {
    close(soup, tolerance, execution);
  }
  return unionOf(std::move(soup), execution);
}

} // namespace

template <int D>
Enclosure<D> Enclosure<D>::of(Soup<D> soup, double rounding, const Execution& execution) {
  soup.parts.resize(soup.size(), -1);
  soup.renumber(mergeEqualPoints(soup.points));
  const Box<D> bounds = soup.bounds();
  const double reach =
      soup.size() > 0 ? bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).maxCoeff() : 0;
  double tolerance = 1024 * epsilon * reach;
  Enclosure found = enclosedWithin(tolerance, soup, execution);
  if ((found.crossesItself || found.holes.count > 0) && rounding > tolerance) {
    Enclosure rounded = enclosedWithin(rounding, soup, execution);
    if (!rounded.crossesItself ||
        (found.boundary.size() == 0 && rounded.holes.count < found.holes.count)) {
      found = std::move(rounded);
      tolerance = rounding;
    }
  }
  if (found.crossesItself) {
    found.boundary = boundaryOfCrossing(std::move(soup), tolerance, execution);
  }
  return found;
}

template struct Enclosure<2>;
template struct Enclosure<3>;

} // namespace powercells
