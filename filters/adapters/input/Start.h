#pragma once

#include "adapters/input/DataByRole.h"
#include "adapters/input/SeedInput.h"
#include "medium/Medium.h"
#include "solver/energy/Cost.h"

namespace powercells {

/// Number Of Seeds and Lambda have this value where they are to be chosen.
constexpr int automatic = -1;

/// The seeds that a filter starts from: those that are fixed, and then those that are given or
/// drawn. The cost is that for λ = 1. Throws InputError for the first thing that is wrong.
template <int D>
Seeds<D> readStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const Medium<D>& medium, const Cost& shape, const Random& random,
                   Warnings& warnings, const Execution& execution);

} // namespace powercells
