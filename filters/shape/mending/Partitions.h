#pragma once

#include "shape/mending/Soup.h"

namespace powercells {

/// Where three facets meet, as at a single wall between two parts, their number round a point says
/// nothing. Of facets that hang together with such a ridge, this keeps those that have the outside
/// on just one side, and so removes walls and small fins.
template <int D>
Tally removePartitions(Soup<D>& soup);

} // namespace powercells
