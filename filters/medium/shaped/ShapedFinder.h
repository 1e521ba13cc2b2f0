#pragma once

#include "geometry/FacetTree.h"
#include "medium/CellFinder.h"
#include "shape/cutting/DiagramNeighbours.h"
#include "shape/cutting/FacetCut.h"

namespace powercells {

/// What the finders of solids and surfaces share: a diagram in a box round the shape, and the
/// shape's facets cut by it.
template <int D>
class ShapedFinder : public CellFinder<D> {
public:
  ShapedFinder(const FacetTree<D>& tree, const Domain<D>& box)
      : tree_(tree), diagram_(box), triangulated_(diagram_) {}
  ShapedFinder(const ShapedFinder&) = delete;
  ShapedFinder& operator=(const ShapedFinder&) = delete;

  void forget() override { diagram_.forget(); }
  int generatorCount() const final { return count(moments_.cells); }
  void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
              const Execution& execution) const final;

protected:
  /// The neighbours are those of so many generators, and must last until the next call.
  void cutFacets(const Neighbours<D>& neighbours, int generatorCount, const Execution& execution);

  /// From a cell's generator to the nearest point of the facets to its centroid. Of two that are as
  /// near, it keeps to the one by the generator.
  Vector<D> toNearestFacet(int cell, const CellMoments<D>& moments) const;

  /// Gives an interface its token area, once its true area and centre are set. `whole` is the area
  /// of the face in the box.
  void linkAcrossGaps(Interface<D>& face, double whole) const;

  /// Adds the corners of a cell that has a part of the shape, other than those of its pieces.
  virtual void addVerticesOf(int /*cell*/, CellFaces<D>& /*faces*/,
                             std::vector<Vector<D>>& /*corners*/) const {}

  const FacetTree<D>& tree_;
  PowerDiagram<D> diagram_;
  DiagramNeighbours<D> triangulated_;
  /// Those that the facets were last cut by.
  const Neighbours<D>* neighbours_ = &triangulated_;
  FacetCut<D> cut_;
  /// Of the state last measured.
  DiagramMoments<D> moments_;

private:
  typename FacetTree<D>::Spot nearestFromWithin(int cell, const Vector<D>& point) const;
};

} // namespace powercells
