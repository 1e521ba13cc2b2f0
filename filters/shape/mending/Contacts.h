#pragma once

#include "geometry/FacetTree.h"

namespace powercells {

/// How facets meet, other than at their corners and edges.
template <int D>
struct Contacts {
  /// Places where one passes through another by more than the tolerance.
  std::vector<Vector<D>> crossings;
  /// Pairs that lie on each other in one plane. In 2D there are none once junctions are split.
  std::vector<std::array<int, 2>> overlaps;

  Contacts(const FacetTree<D>& tree, double tolerance, const Execution& execution);
};

} // namespace powercells
