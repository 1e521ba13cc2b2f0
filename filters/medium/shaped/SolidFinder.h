#pragma once

#include "density/Density.h"
#include "medium/shaped/ShapedFinder.h"
#include "shape/cutting/CutCell.h"

namespace powercells {

/// A density within a solid.
template <int D>
struct FilledSolid {
  Solid<D> solid;
  /// Its domain is a box that holds the solid clear of its walls.
  std::unique_ptr<const Density<D>> density;
  /// Whether the density is 0 outside the solid, so that cutting a cell leaves its mass as it is.
  bool holdsAllMass;
  bool confinesGenerators;
};

/// A cell that has no piece of the boundary is wholly inside or outside, and is measured as in a
/// box.
template <int D>
class SolidFinder final : public ShapedFinder<D> {
public:
  explicit SolidFinder(const FilledSolid<D>& filled)
      : ShapedFinder<D>(filled.solid.tree(), filled.density->domain()), filled_(filled) {}

  void measure(State<D>& state, const Execution& execution) override;
  FaceIntegrals<D> integrateFaces(const FaceOptions& options, const Execution& execution) override;
  std::vector<RestlessRegion<D>> restlessRegions(const Unrest& unrestOf,
                                                 const Execution& execution) const override;
  std::unique_ptr<CellFinder<D>> within(const Box<D>& /*window*/,
                                        const Execution& /*execution*/) const override {
    return std::make_unique<SolidFinder>(filled_);
  }

private:
  using ShapedFinder<D>::diagram_;
  using ShapedFinder<D>::triangulated_;
  using ShapedFinder<D>::cut_;
  using ShapedFinder<D>::moments_;

  bool isCut(int cell) const { return !cut_.piecesOf(cell).empty(); }
  std::vector<CutCell<D>> cuttersFor(const Execution& execution) const {
    return std::vector<CutCell<D>>(execution.threads(), {diagram_, filled_.solid});
  }
  void findShapes(const Execution& execution);
  bool isInside(int cell, int firstKnown) const;
  void findMasses(const Execution& execution);
  /// For a point of a cell that has a part of the solid.
  bool isInSolid(const Vector<D>& point, int cell) const;
  void findTargets(const Execution& execution);
  void addVerticesOf(int cell, CellFaces<D>& faces, std::vector<Vector<D>>& corners) const override;

  const FilledSolid<D>& filled_;
  /// For each cell, the moments of density 1 over all of it, and over its part in the solid.
  std::vector<Moments<D>> wholes_;
  std::vector<Moments<D>> shapes_;
};

} // namespace powercells
