#pragma once

#include "diagram/PowerDiagram.h"

// Which copies a periodic diagram needs, in the two rounds of Lévy, Mohayaee and von Hausegger
// (2021).

namespace powercells {

/// For a diagram without copies. Copies only shrink cells, so a copy can meet the box only if its
/// cell now leaves the box on the opposite sides. With these shifts of each cell added, the diagram
/// is right in the box.
template <int D>
std::vector<ShiftRange<D>> shiftsThatMayMeetTheBox(const PowerDiagram<D>& diagram,
                                                   const Execution& execution);

template <int D>
struct NeighbouringCopies {
  /// Those that are not yet present. Some come more than once.
  std::vector<Copy<D>> missing;
  /// For each cell, 1 if it or a copy of it has a vertex in the box.
  std::vector<std::uint8_t> isSeen;
};

/// For a diagram that is right in the box. Every vertex of the periodic diagram has a translate
/// there, and moving its simplex so that each corner in turn is the generator itself gives every
/// neighbour of every cell.
template <int D>
NeighbouringCopies<D>
copiesNextToGenerators(const PowerDiagram<D>& diagram, const std::vector<ShiftRange<D>>& present,
                       const Shift<D>& largestShift, const Execution& execution);

} // namespace powercells
