#pragma once

#include "adapters/Outline.h"
#include "density/Image.h"
#include "diagram/Domain.h"

#include <optional>

namespace powercells {

/// The outline, cut to the density's hull and to the Domain input where the request says so, with
/// its periodicity. Throws InputError if nothing is left, or if it cannot be periodic.
template <int D>
Domain<D> readDomain(const Request& request, const Outline& outline,
                     const std::optional<Image<D>>& image, Warnings& warnings,
                     const Execution& execution);

} // namespace powercells
