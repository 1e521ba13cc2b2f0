#pragma once

#include "diagram/PowerDiagram.h"

namespace powercells {

/// The vertices of this process's share of the cells, as points for output.
///
/// Ties put several vertices of the diagram at one place. Those joined by an edge shorter than the
/// domain's resolution are one point here.
template <int D>
struct WeldedPoints {
  WeldedPoints(const PowerDiagram<D>& diagram, const Execution& execution);

  Buffer<Vector<D>> positions;
  /// For each simplex of a generator's cell.
  Buffer<int> pointOf;
  /// Whether no two vertices were welded.
  bool isPlain = true;
};

/// Whether there would be any to weld.
template <int D>
bool hasTiedVertices(const PowerDiagram<D>& diagram, const Execution& execution);

} // namespace powercells
