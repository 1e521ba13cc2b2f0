#include "shape/boolean/Intersection.h"

#include "shape/Surface.h"
#include "shape/boolean/Selection.h"

namespace powercells {

template <int D>
Facets<D> intersectionOf(const Solid<D>& a, const Solid<D>& b, const Execution& execution) {
  Shells<D> both;
  both.append(a.boundary(), 1);
  both.append(b.boundary(), 1);
  // Solids that only touch must not leave a film.
  return boundaryWhere<D>(
      both, {-1, -1}, [](const WindingNumbers& windings) { return windings.size() == 2; },
      execution);
}

ValuedMesh<3, 3> partInside(const ValuedMesh<3, 3>& surface, const Solid<3>& solid,
                            const Execution& execution) {
  Shells<3> both;
  both.append(surface, 0);
  both.append(solid.boundary(), 1);
  const auto rule = [&](int facet, const WindingNumbers& behind, const WindingNumbers& /*ahead*/) {
    return facet < surface.size() && !behind.empty() ? 1 : 0;
  };
  const Selection<3> kept = selectPieces<3>(both, {0, 1}, rule, execution);
  const Surface whole(surface, execution);
  ValuedMesh<3, 3> part{kept, std::vector<std::array<double, 3>>(kept.size())};
  for (int k = 0; k < kept.size(); ++k) {
    const Facet<3> corners = kept.cornersOf(k);
    std::transform(
        corners.begin(), corners.end(), part.values[k].begin(),
        [&](const Vector<3>& corner) { return whole.densityAt(kept.origins[k], corner); });
  }
  return part;
}

POWERCELLS_INSTANTIATE(intersectionOf);

} // namespace powercells
