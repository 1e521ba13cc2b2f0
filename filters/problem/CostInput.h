#pragma once

#include "data/Frame.h"
#include "medium/OutputMedium.h"
#include "problem/DataByRole.h"
#include "solver/energy/Cost.h"

namespace powercells {

/// The cost with λ = 1. Adds all that it depends on to the fingerprint. Throws InputError if it is
/// no cost.
template <int D>
Cost readCostShape(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const OutputMedium<D>& medium, Fingerprint& fingerprint,
                   const Execution& execution);

/// Ideal cells have the size h where the density is 1 over this power of h. It is 0 unless the
/// values are sizes. Throws InputError if the cost gives no such power.
double sizePowerFor(const Request& request, int dimension);

} // namespace powercells
