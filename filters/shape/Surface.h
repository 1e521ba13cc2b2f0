#pragma once

#include "geometry/FacetTree.h"
#include "geometry/SimplexIntegrals.h"
#include "lifting/predicates/Sites.h"

namespace powercells {

/// A surface in space, open or closed, with a density that is linear on each triangle.
class Surface {
public:
  Surface(const ValuedMesh<3, 3>& mesh, const Execution& execution);

  const FacetTree<3>& tree() const { return tree_; }
  const Facets<3>& facets() const { return tree_.facets(); }
  const Box<3>& bounds() const { return tree_.boxes().nodes()[0].bounds; }

  /// At a point of that facet.
  double densityAt(int facet, const Vector<3>& point) const {
    const Slope& slope = slopes_[facet];
    return std::clamp(slope.atFirst +
                          slope.gradient.dot(point - facets().points[facets().simplices[facet][0]]),
                      0.0, slope.largest);
  }

  bool isEven() const { return isEven_; }

  /// Adds those of density 1 and of the density, over a triangle within that facet.
  void addMoments(int facet, const Facet<3>& triangle, const Vector<3>& about, Moments<3>& shape,
                  Moments<3>& mass) const {
    const Facet<3> spokes = relativeTo<3, 3>(about, triangle);
    const double area = measureOf<3, 3>(triangle);
    const Moments<3> own = momentsOf<3, 3>(spokes, area);
    shape += own;
    mass += isEven_ ? own
                    : momentsOf<3, 3>(spokes, area,
                                      {densityAt(facet, triangle[0]), densityAt(facet, triangle[1]),
                                       densityAt(facet, triangle[2])});
  }

private:
  struct Slope {
    Vector<3> gradient;
    double atFirst;
    double largest;
  };

  FacetTree<3> tree_;
  std::vector<Slope> slopes_;
  bool isEven_ = true;
};

/// The part of a surface that is inside some walls.
ValuedMesh<3, 3> partInside(const ValuedMesh<3, 3>& mesh, const std::vector<Wall<3>>& walls,
                            const Execution& execution);

} // namespace powercells
