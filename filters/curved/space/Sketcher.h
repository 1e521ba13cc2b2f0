#pragma once

#include "curved/Sketch.h"
#include "curved/space/Levels.h"
#include "support/Execution.h"

namespace powercells {

/// Where a cell is, and how large.
template <int D>
struct CellPlace {
  Vector<D> centre;
  double size;
};

/// Draws the cells within a region on simplices that meet face to face, with the sites' levels
/// taken for linear on each. Those are finer round small cells; each site has a place. Nearer
/// points than the tolerance become one.
template <int D>
Sketch<D> sketchOfLevels(const Levels<D>& levels, const std::vector<CellPlace<D>>& places,
                         const Box<D>& region, double tolerance, const Execution& execution);

/// For each of so many cells, whether it has enough faces to be seen.
template <int D>
std::vector<bool> areShownIn(const Sketch<D>& sketch, int cellCount);

} // namespace powercells
