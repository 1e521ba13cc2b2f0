#pragma once

#include "curved/Sketch.h"
#include "curved/plane/PlaneDiagram.h"

#include <map>
#include <vector>

namespace powercells {

/// The cells of a diagram as polygons, which remember the curves that their sides stand for.
class PlaneSketch {
public:
  /// The cells must outlive it. Nearer points than the tolerance become one.
  PlaneSketch(std::vector<const CurvedCell<2>*> cells, const CurvedProblem<2>& problem,
              double tolerance, const Execution& execution);

  const Sketch<2>& sketch() const { return sketch_; }

  /// The true course of a cell's edges between points that begin with those of the sketch. Edges
  /// that are not on its boundary are straight.
  Contour contourAlong(int cell, const std::vector<Edge>& edges,
                       const std::vector<Vector<2>>& points) const;

private:
  std::vector<const CurvedCell<2>*> cells_;
  const TabulatedMetric& metric_;
  Sketch<2> sketch_;
  /// For each cell.
  std::vector<std::map<Edge, Stretch>> curves_;
};

} // namespace powercells
