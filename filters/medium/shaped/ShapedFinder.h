#pragma once

#include "geometry/FacetTree.h"
#include "medium/CellFinder.h"
#include "shape/cutting/FacetCut.h"

namespace powercells {

/// What the finders of solids and surfaces share: a diagram in a box round the shape, and the
/// shape's facets cut by it.
template <int D>
class ShapedFinder : public CellFinder<D> {
public:
  ShapedFinder(const FacetTree<D>& tree, const Domain<D>& box) : tree_(tree), diagram_(box) {}

  void forget() final { diagram_.forget(); }
  int generatorCount() const final { return diagram_.generatorCount(); }
  void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
              const Execution& execution) const final;

  /// Of the state last measured.
  const PowerDiagram<D>& diagram() const { return diagram_; }

protected:
  /// Once the diagram is that of the state.
  void cutFacets(const State<D>& state, const typename Neighbours<D>::Visit& visit,
                 const Execution& execution);

  /// From a cell's generator to the nearest point of the facets to its centroid. Of two that are as
  /// near, it keeps to the one by the generator.
  Vector<D> toNearestFacet(int cell, const CellMoments<D>& moments) const;

  /// Gives an interface its token area, once its true area and centre are set. `whole` is the area
  /// of the face in the box.
  void linkAcrossGaps(Interface<D>& face, double whole) const;

  /// Adds the corners of a cell that has a part of the shape, other than those of its pieces.
  virtual void addVerticesOf(const CellFaces<D>& /*faces*/,
                             std::vector<Vector<D>>& /*corners*/) const {}

  const FacetTree<D>& tree_;
  PowerDiagram<D> diagram_;
  Neighbours<D> neighbours_;
  FacetCut<D> cut_;
  /// Of the state last measured.
  DiagramMoments<D> moments_;

private:
  typename FacetTree<D>::Spot nearestFromWithin(int cell, const Vector<D>& point) const;
};

} // namespace powercells
