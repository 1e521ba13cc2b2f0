#include "shape/mending/Junctions.h"

#include "geometry/Ridges.h"
#include "geometry/Welding.h"

namespace powercells {
namespace {

/// Splits the facet along each of its first so many sides in turn.
template <int D>
void addSplit(const typename Soup<D>::Indices& corners, int sides, int part, const Stops& stops,
              Soup<D>& soup) {
  if (sides == 0) {
    soup.add(corners, part);
    return;
  }
  const int start = sides - 1;
  const int end = sides % D;
  const std::vector<int> path = pathAlong(corners[start], corners[end], stops);
  for (int k = 1; k < count(path); ++k) {
    typename Soup<D>::Indices piece = corners;
    piece[start] = path[k - 1];
    piece[end] = path[k];
    addSplit<D>(piece, sides - 1, part, stops, soup);
  }
}

} // namespace

template <int D>
void splitAtJunctions(Soup<D>& soup, double tolerance, const Execution& execution) {
  std::vector<Edge> edges;
  if constexpr (D == 2) {
    edges = soup.simplices;
  } else {
    edges = Ridges<D>(soup).open();
  }
  const Stops stops = stopsOn<D>(edges, soup.points, tolerance, execution);
  if (stops.empty()) {
    return;
  }
  const int before = soup.size();
  for (int facet = 0; facet < before; ++facet) {
    const typename Soup<D>::Indices corners = soup.simplices[facet];
    addSplit<D>(corners, D == 2 ? 1 : 3, soup.parts[facet], stops, soup);
  }
  soup.remove(std::vector<bool>(before, true));
  soup.cancelPairs();
}

POWERCELLS_INSTANTIATE(splitAtJunctions);

} // namespace powercells
