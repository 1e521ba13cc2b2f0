#pragma once

#include "adapters/input/Start.h"
#include "medium/divided/DividedMedium.h"

namespace powercells {

/// As readStart, for so many seeds of which none is fixed. Each process gets those in its block of
/// the medium, and the arrays stay where they are.
template <int D>
Seeds<D> readDividedStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                          DividedMedium<D>& medium, SeedId seedCount, const Random& random,
                          Warnings& warnings, const Execution& execution);

} // namespace powercells
