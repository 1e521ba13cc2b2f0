#pragma once

#include "medium/OutputMedium.h"
#include "problem/DataByRole.h"
#include "problem/SeedInput.h"
#include "solver/energy/Cost.h"

namespace powercells {

/// Number Of Seeds and Lambda have this value where they are to be chosen.
constexpr int automatic = -1;

/// How many seeds are given or are to be drawn, beside those that are fixed. The cost is that for
/// λ = 1.
template <int D>
SeedId freeSeedCountOf(const Request& request, const DataByRole& inputs,
                       const OutputMedium<D>& medium, const Cost& shape, const Ranks& ranks);

/// The most seeds that the request may have, if they turn out to be divided.
SeedId mostSeedsFor(const Request& request, const Ranks& ranks);

/// Throws InputError unless this process can have so many.
void requireRoomForSeeds(SeedId seedCount, int dimension, const Request& request,
                         const Execution& execution);

/// The seeds that a filter starts from: those that are fixed, and then those that are given or
/// drawn. The cost is that for λ = 1. Throws InputError for the first thing that is wrong.
template <int D>
Seeds<D> readStart(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const OutputMedium<D>& medium, const Cost& shape, const Random& random,
                   Warnings& warnings, const Execution& execution);

} // namespace powercells
