#pragma once

#include "shape/Solid.h"

namespace powercells {

/// The boundary of what two solids have in common. It is empty if that is nothing.
template <int D>
Facets<D> intersectionOf(const Solid<D>& a, const Solid<D>& b, const Execution& execution);

/// The part of a surface that is within a solid or on its boundary.
ValuedMesh<3, 3> partInside(const ValuedMesh<3, 3>& surface, const Solid<3>& solid,
                            const Execution& execution);

} // namespace powercells
