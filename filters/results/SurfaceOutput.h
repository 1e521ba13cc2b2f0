#pragma once

#include "medium/Tessellation.h"
#include "results/Outputs.h"

namespace powercells {

/// Replaces the triangles that fill the cells on a surface with a new mesh through their
/// generators, and reports the points that it had to add.
template <int D>
void remesh(Tessellation<D>& diagram, const FilterRun& run);

} // namespace powercells
