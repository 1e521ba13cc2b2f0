#pragma once

#include "medium/shaped/ShapedFinder.h"
#include "shape/Sheet.h"

namespace powercells {

/// A cell on a surface is its pieces of the facets.
class SheetFinder final : public ShapedFinder<3> {
public:
  SheetFinder(const Sheet& sheet, const Domain<3>& box, bool confinesGenerators)
      : ShapedFinder(sheet.tree(), box), sheet_(sheet), confinesGenerators_(confinesGenerators) {}

  void measure(State<3>& state, const Execution& execution) override;

  /// A border moves faster along a surface that it meets at a slant. The density on it is raised by
  /// that factor, so that the derivatives follow from these as in a solid.
  FaceIntegrals<3> integrateFaces(const FaceOptions& options,
                                  const Execution& execution) const override;

private:
  CellMoments<3> momentsOfCell(int cell) const;
  void addBorder(int cell, int site, FaceIntegrals<3>& integrals) const;

  const Sheet& sheet_;
  bool confinesGenerators_;
};

} // namespace powercells
