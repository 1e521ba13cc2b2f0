#pragma once

#include "lifting/predicates/Sites.h"

#include <array>
#include <optional>

// Exact signs in integers of a few words, for the ties that lattices are made of. Points that are
// near each other nearly always fit a grid of 2^60 steps; if they do not, there is no answer.

namespace powercells {

/// The sign of the determinant of the offsetRow of each site.
template <int D>
std::optional<int> orientationOnGrid(const Sites<D>& sites, const std::array<int, D>& facet,
                                     int query);

/// The sign of the determinant of the liftedRow of each site.
template <int D>
std::optional<int> liftedSignOnGrid(const Sites<D>& sites, const std::array<int, D + 1>& simplex,
                                    int query);

} // namespace powercells
