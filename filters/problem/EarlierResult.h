#pragma once

#include "problem/Cloud.h"
#include "settings/Request.h"
#include "support/Ranks.h"

namespace powercells {

/// Whether points are the generators of a diagram filter's result.
bool isAResult(const Data& cloud);

/// An earlier result with one row for each cell, however it was wrapped or shared out. Any other
/// cloud stays as it is.
Cloud rejoined(const Cloud& cloud, bool wasShared);

/// Throws InputError if a result has been transformed, which leaves its weights and its domain as
/// they were. The cloud is that of all its cells or generators.
void refuseAMovedResult(const Source& source, const Data& cloud, const Ranks& ranks);

} // namespace powercells
