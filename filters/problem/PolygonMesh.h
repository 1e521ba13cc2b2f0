#pragma once

#include "settings/Request.h"
#include "support/Execution.h"

namespace powercells {

/// Whether the input is the polygons of a map, and some array of theirs is asked for.
bool hasValuesOnPolygons(const Request& request, const Ranks& ranks);

/// Replaces those with triangles that carry the arrays. Each gets its share of a total.
void triangulatePolygons(Request& request, Warnings& warnings, const Execution& execution);

} // namespace powercells
