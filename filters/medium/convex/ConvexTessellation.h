#pragma once

#include "density/Density.h"
#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"

namespace powercells {

/// The cells within the density's domain, or within the same without its periodicity. See
/// Medium::tessellate.
template <int D>
Tessellation<D> tessellateIn(const Domain<D>& domain, const Density<D>& density, State<D> state,
                             const TessellationOptions& options, const Execution& execution);

/// The same, from diagrams that are built in another way. If the execution has several owners,
/// those are parts.
template <int D>
Tessellation<D> tessellateWith(const std::function<const PowerDiagram<D>&(const State<D>&)>& build,
                               const Density<D>& density, State<D> state,
                               const TessellationOptions& options, const Execution& shared);

/// The sites of a diagram that was built afresh whose generators have cells, in the order that
/// breaks ties.
template <int D>
std::vector<Placement<D>> placementsOf(const PowerDiagram<D>& diagram, const State<D>& state);

} // namespace powercells
