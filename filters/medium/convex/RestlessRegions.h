#pragma once

#include "diagram/PowerDiagram.h"
#include "medium/RestlessRegion.h"

namespace powercells {

/// Rings of cells around all that are restless, the worst first. None if they would hold more cells
/// than the diagram.
std::vector<RestlessRegion<2>> findRestlessRegions(const PowerDiagram<2>& diagram,
                                                   const Unrest& unrestOf,
                                                   const Execution& execution);

/// In 3D a rim is so large that all the restless cells share one region. Its window is the whole
/// domain, which must not be periodic.
std::vector<RestlessRegion<3>> findRestlessRegions(const PowerDiagram<3>& diagram,
                                                   const Unrest& unrestOf,
                                                   const Execution& execution);

} // namespace powercells
