#pragma once

#include "maps/CoordinateSystem.h"
#include "support/Execution.h"

#include <string>

namespace powercells {

/// A feature collection of RFC 7946. The polygons that have one SeedId are one feature, and any
/// other polygon, line or point is one. Throws InputError unless the data is flat in z.
std::string geoJsonOf(const Data& data, const CoordinateSystem& system, const Context& context,
                      const Execution& execution);

} // namespace powercells
