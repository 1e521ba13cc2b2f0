#pragma once

#include "medium/OutputMedium.h"
#include "settings/Request.h"
#include "solver/energy/Cost.h"

// What does not go with what. Each throws InputError, which names the pair.
namespace powercells {

/// As far as the request shows it, once its data has settled it.
void refuseCombinations(const Request& request);

void refuseCombinations(const Request& request, const Cost& cost);

/// With the medium of the squared distance. `averagesAMesh` is for MeanArrays.
template <int D>
void refuseCombinations(const Request& request, const OutputMedium<D>& flat, bool averagesAMesh);

} // namespace powercells
