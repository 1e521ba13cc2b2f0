#pragma once

#include "density/Density.h"
#include "medium/Medium.h"
#include "medium/Tessellation.h"

namespace powercells {

/// The cells within the density's domain, or within the same without its periodicity. See
/// Medium::tessellate.
template <int D>
Tessellation<D> tessellateIn(const Domain<D>& domain, const Density<D>& density, State<D> state,
                             const TessellationOptions& options, const Execution& execution);

} // namespace powercells
