#pragma once

#include "density/CellMoments.h"
#include "density/RowSums.h"
#include "diagram/PowerDiagram.h"

namespace powercells {

/// The exact moments of an image over every cell, at a cost that follows the area of the faces.
template <int D>
void integrateImage(const RowSums<D>& rows, double largestValue, const Domain<D>& domain,
                    const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                    const Execution& execution);

} // namespace powercells
