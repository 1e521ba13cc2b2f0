#pragma once

#include "curved/CurvedProblem.h"
#include "curved/SiteTree.h"
#include "curved/Sketch.h"

#include <vector>

namespace powercells {

/// Where a cell is, and how large.
struct CellPlace {
  Vector<3> centre;
  double size;
};

/// Draws the cells on tetrahedra that meet face to face, with the sites' levels taken for linear on
/// each. Those are finer round small cells. Nearer points than the tolerance become one.
Sketch<3> sketchInSpace(const CurvedProblem<3>& problem, const SiteTree<3>& sites,
                        const std::vector<CellPlace>& cells, double tolerance,
                        const Execution& execution);

} // namespace powercells
