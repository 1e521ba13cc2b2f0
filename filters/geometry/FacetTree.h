#pragma once

#include "geometry/BoxTree.h"
#include "geometry/SimplexMesh.h"

namespace powercells {

/// Facets, with the means to find the nearest and to cast rays.
template <int D>
class FacetTree {
public:
  FacetTree(Facets<D> facets, const Execution& execution);

  const Facets<D>& facets() const { return facets_; }
  const BoxTree<D>& boxes() const { return boxes_; }

  struct Spot {
    Vector<D> point;
    int facet;
  };

  /// A facet that is known to be near, if there is one, shortens the search.
  Spot nearestTo(const Vector<D>& point, int nearFacet = -1) const;
  Vector<D> nearestOn(int facet, const Vector<D>& point) const;

  struct Hits {
    int count = 0;
    /// Of the nearest.
    double distance = infinity;
  };

  /// Of a ray along an axis, with all facets but one. A ray through an edge or a corner passes it
  /// on one side, which is decided exactly, so closed facets give the right parity.
  Hits castRay(const Vector<D>& from, int axis, int leftOut = -1) const;
  /// The facets that such a ray meets.
  std::vector<int> facetsAlong(const Vector<D>& from, int axis) const;

private:
  /// Calls visit(facet, distance).
  template <typename Visit>
  void forEachHit(const Vector<D>& from, int axis, const Visit& visit) const;
  Facets<D> facets_;
  BoxTree<D> boxes_;
};

} // namespace powercells
