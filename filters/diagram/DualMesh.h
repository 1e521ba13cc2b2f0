#pragma once

#include "diagram/PowerDiagram.h"

namespace powercells {

/// The regular triangulation of generators, out to their convex hull. Along the periodic axes of a
/// domain it has each simplex once, and fills one period.
template <int D>
struct DualMesh {
  /// The generators, and the copies that simplices have.
  std::vector<Placement<D>> points;
  /// This process's share, positively oriented.
  std::vector<std::array<int, D + 1>> simplices;
};

/// The generators lie within the period. They are its first points, in their order.
template <int D>
DualMesh<D> dualMeshOf(const Domain<D>& domain, const Generators<D>& generators,
                       const Execution& execution);

/// A domain in which the diagram of the owners' generators has a vertex for each of those
/// simplices.
template <int D>
Domain<D> withDistantWalls(const Domain<D>& domain, const Generators<D>& generators,
                           const Ranks& owners = oneRank);

/// The sites of those simplices in which one of some cells has the lowest rank. So of the
/// translates of a simplex, it has at most one.
template <int D>
std::vector<std::array<int, D + 1>>
simplicesLedBy(Ranks::Share cells, const PowerDiagram<D>& diagram, const Execution& execution);

} // namespace powercells
