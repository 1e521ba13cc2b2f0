#pragma once

#include "adapters/maps/CoordinateSystem.h"
#include "support/Execution.h"

#include <string>

class vtkDataSet;

namespace powercells {

/// A feature collection of RFC 7946. The polygons that have one SeedId are one feature, and any
/// other polygon, line or point is one. Throws InputError unless the data is flat in z.
std::string geoJsonOf(vtkDataSet* data, const CoordinateSystem& system, const Execution& execution);

} // namespace powercells
