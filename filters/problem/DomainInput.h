#pragma once

#include "diagram/Domain.h"
#include "problem/UncutDomain.h"
#include "support/Error.h"

#include <optional>

namespace powercells {

/// The convex hull of the Domain input. Throws InputError if it has no area or volume.
template <int D>
Domain<D> hullOfCutter(const Data& cutter, const Frame& frame, const Execution& execution);

/// For a Domain input that leaves nothing.
InputError noOverlapError();

/// The domain with its periodicity and its resolution. Throws InputError if it cannot be periodic,
/// or is too thin.
template <int D>
Domain<D> finished(const Domain<D>& domain, const std::array<int, 3>& periodic, const Frame& frame);

/// The uncut domain, or the density's hull if there is one, cut to the cutter if there is one, and
/// finished. Throws InputError if nothing is left.
template <int D>
Domain<D> readDomain(const Request& request, const Data* cutter, const UncutDomain& uncut,
                     const std::optional<Domain<D>>& densityHull, Warnings& warnings,
                     const Execution& execution);

} // namespace powercells
