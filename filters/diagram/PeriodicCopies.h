#pragma once

#include "diagram/PowerDiagram.h"

// Which copies a periodic diagram needs, in the two rounds of Lévy, Mohayaee and von Hausegger
// (2021).

namespace powercells {

/// For a diagram without copies. Copies only shrink cells, so a copy can meet the box only if its
/// cell now leaves the box on the opposite sides. With these added, the diagram is right in the
/// box.
template <int D>
ShiftSets copiesThatMayMeetTheBox(const PowerDiagram<D>& diagram, const Execution& execution);

/// For a diagram that is right in the box. Every vertex of the periodic diagram has a translate
/// there, and moving its simplex so that each corner in turn is the generator itself gives every
/// neighbour of every cell.
template <int D>
ShiftSets copiesNextToGenerators(const PowerDiagram<D>& diagram, const Execution& execution);

} // namespace powercells
