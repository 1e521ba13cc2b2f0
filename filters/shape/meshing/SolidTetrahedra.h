#pragma once

#include "diagram/PowerDiagram.h"
#include "shape/Solid.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

/// Tetrahedra that fill the cells within a solid and meet face to face, from the faces that
/// facesWithin gives.
PieceMesh<3> tetrahedraWithin(const Solid<3>& solid, const PowerDiagram<3>& diagram,
                              PieceMesh<3> faces, const Execution& execution);

/// For cells that are known only by their faces.
PieceMesh<3> simplicesOf(PieceMesh<3> faces, int generatorCount, double resolution,
                         const Execution& execution);

} // namespace powercells
