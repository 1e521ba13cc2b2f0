#include "shape/mending/Enclosure.h"

#include "geometry/Ridges.h"
#include "shape/mending/Contacts.h"
#include "shape/mending/Holes.h"
#include "shape/mending/Junctions.h"
#include "shape/mending/Overlaps.h"
#include "shape/mending/Partitions.h"
#include "shape/mending/Winding.h"

namespace powercells {
namespace {

template <int D>
Enclosure<D> enclosedWithin(double tolerance, Soup<D> soup, const Execution& execution) {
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
  result.sheets = removePartitions(soup);
  result.holes = capHoles(soup, tolerance, execution);
  if (result.holes.size > Enclosure<D>::largestHoleShare * result.size) {
    return result;
  }
  if (D == 2 && result.holes.count > 0) {
    splitAtJunctions(soup, tolerance, execution);
  }

  FacetTree<D> tree(soup, execution);
  Contacts<D> contacts(tree, tolerance, execution);
  if constexpr (D == 3) {
    if (!contacts.overlaps.empty()) {
      resolveOverlaps(soup, contacts.overlaps, tolerance, execution);
      soup.weld(tolerance, execution);
      soup.cancelPairs();
      splitAtJunctions(soup, tolerance, execution);
      tree = FacetTree<D>(soup, execution);
      contacts = Contacts<D>(tree, tolerance, execution);
    }
  }
  if (!contacts.crossings.empty()) {
    result.crossing = contacts.crossings[0];
    return result;
  }
  const Winding<D> winding(tree, soup.parts, tolerance, execution);
  if (winding.doubtful || !contacts.overlaps.empty()) {
    result.crossing = centreOf<D, D>(
        soup.cornersOf(winding.doubtful ? *winding.doubtful : contacts.overlaps[0][0]));
    return result;
  }
  winding.applyTo(soup);
  result.boundary = std::move(soup);
  return result;
}

} // namespace

template <int D>
Enclosure<D> Enclosure<D>::of(Soup<D> soup, double rounding, const Execution& execution) {
  soup.parts.resize(soup.size(), -1);
  soup.renumber(mergeEqualPoints(soup.points));
  const Box<D> bounds = soup.bounds();
  const double reach =
      soup.size() > 0 ? bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).maxCoeff() : 0;
  const double exact = 1024 * epsilon * reach;
  Enclosure asGiven = enclosedWithin(exact, soup, execution);
  if ((!asGiven.crossing && asGiven.holes.count == 0) || !(rounding > exact)) {
    return asGiven;
  }
  Enclosure rounded = enclosedWithin(rounding, std::move(soup), execution);
  return rounded.crossing && asGiven.boundary.size() > 0 ? std::move(asGiven) : std::move(rounded);
}

template struct Enclosure<2>;
template struct Enclosure<3>;

} // namespace powercells
