#pragma once

#include "shape/mending/Soup.h"

namespace powercells {

/// Closes each loop of open edges with triangles, or each pair of loose ends with a segment.
template <int D>
Tally capHoles(Soup<D>& soup, double tolerance, const Execution& execution);

} // namespace powercells
