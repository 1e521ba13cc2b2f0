#pragma once

#include "curved/SiteTree.h"
#include "curved/Sketch.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

// The outputs that a sketch gives, without their measures.

/// A cell with a concave side is seldom a fan, and then comes as two.
PieceMesh<2> cellsOf(const Sketch<2>& sketch, int cellCount, double resolution,
                     const Execution& execution);
PieceMesh<3> cellsOf(const Sketch<3>& sketch, int cellCount, double resolution,
                     const Execution& execution);

template <int D>
PieceMesh<D> simplicesOf(const Sketch<D>& sketch, int cellCount, double resolution,
                         const Execution& execution);

/// The faces of the sketch that show each border once, by their rising owners.
template <int D>
std::vector<int> firstSidesIn(const Sketch<D>& sketch);

template <int D>
PieceMesh<D> sharedFacesOf(const Sketch<D>& sketch, const std::vector<int>& sides);

/// Makes the measures of a cell's pieces add up to its own.
template <int D>
void scaleToTheWhole(std::vector<CellMoments<D>>& parts, const CellMoments<D>& whole);

/// A simplex of generators for each point at which D + 1 cells meet. No more may meet at any.
template <int D>
PieceMesh<D> dualOf(const Sketch<D>& sketch, const SiteTree<D>& sites, const Metric& metric);

} // namespace powercells
