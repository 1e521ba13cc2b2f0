#pragma once

#include "geometry/FacetTree.h"
#include "support/Random.h"

namespace powercells {

/// An area or a volume, known by its boundary. It may have holes and islands.
template <int D>
class Solid {
public:
  /// The facets must be closed and wound outward, and must not cross.
  Solid(Facets<D> boundary, const Execution& execution);

  const FacetTree<D>& tree() const { return tree_; }
  const Facets<D>& boundary() const { return tree_.facets(); }
  const Box<D>& bounds() const { return tree_.boxes().nodes()[0].bounds; }
  double volume() const { return volume_; }

  /// A point of the boundary may count as either.
  bool contains(const Vector<D>& point) const { return tree_.castRay(point, 0).count % 2 == 1; }

  /// Uniformly random points. Where the solid fills a fair share of its bounds, they are those that
  /// its convex hull would give, if it were that.
  std::vector<Vector<D>> sample(int pointCount, const Random& random,
                                const Execution& execution) const;

private:
  std::vector<Vector<D>> drawOnChords(int pointCount, const Random& random,
                                      const Execution& execution) const;

  FacetTree<D> tree_;
  double volume_ = 0;
};

} // namespace powercells
