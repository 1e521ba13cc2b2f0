#pragma once

#include "geometry/FacetTree.h"

#include <optional>

namespace powercells {

/// How to wind closed facets so that the inside is what lies within an odd number of them.
template <int D>
struct Winding {
  std::vector<bool> isReversed;
  /// A facet that has no one inside, because the boundary crosses itself.
  std::optional<int> doubtful;

  /// See Soup::parts.
  Winding(const FacetTree<D>& tree, const std::vector<int>& parts, double tolerance,
          const Execution& execution);

  void applyTo(Facets<D>& facets) const;
};

} // namespace powercells
