#pragma once

#include "adapters/input/UncutDomain.h"
#include "density/Image.h"
#include "diagram/Domain.h"

#include <optional>

namespace powercells {

/// The uncut domain, cut to the density's hull and to the cutter where there is one, with
/// its periodicity. Throws InputError if nothing is left, or if it cannot be periodic.
template <int D>
Domain<D> readDomain(const DomainSettings& settings, vtkDataSet* cutter, const UncutDomain& uncut,
                     const std::optional<Mosaic<D>>& image, Warnings& warnings,
                     const Execution& execution);

} // namespace powercells
