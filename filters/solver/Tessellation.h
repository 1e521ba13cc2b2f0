#pragma once

#include "density/Density.h"
#include "diagram/CellMesh.h"
#include "solver/State.h"

namespace powercells {

/// A diagram ready for output. Generator i of the state has cell i of the mesh, unless it is empty.
template <int D>
struct Tessellation {
  State<D> state;
  CellMesh<D> mesh;
};

/// Evaluates the generators, wrapped along periodic axes, and builds their cells. One whose cell is
/// thinner than the domain's resolution is removed, so that its neighbours meet.
template <int D>
Tessellation<D> tessellate(const Density<D>& density, State<D> state, const Execution& execution);

} // namespace powercells
