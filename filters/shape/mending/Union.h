#pragma once

#include "shape/mending/Soup.h"

namespace powercells {

/// The boundary of what closed facets enclose, however they cross. A part holds all that it winds
/// round. Parts that overlap are joined, and one that lies within another is a hole in it.
template <int D>
Facets<D> unionOf(Soup<D> soup, const Execution& execution);

} // namespace powercells
