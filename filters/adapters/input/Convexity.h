#pragma once

#include "adapters/pipeline/Frame.h"
#include "diagram/Domain.h"

class vtkDataSet;

namespace powercells {

/// Whether the cells of a data set fill their convex hull or, for a surface in 3D and closed lines
/// in 2D, enclose all of it. A shape with no cells that could do either is taken to be its hull.
template <int D>
bool fillsItsHull(vtkDataSet* shape, const Domain<D>& hull, const Frame& frame,
                  const Execution& execution);

} // namespace powercells
