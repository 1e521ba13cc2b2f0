#pragma once

#include "density/Density.h"
#include "diagram/CellMesh.h"
#include "medium/State.h"

namespace powercells {

/// A diagram ready for output. Generator i of the state has cell i of the mesh, if it is `own`.
template <int D>
struct Tessellation {
  State<D> state;
  CellMesh<D> mesh;
  /// The generators whose cells this process outputs, rising.
  std::vector<int> own;
  /// For every generator, its faces that are not walls.
  std::vector<double> neighbourCounts;
  /// With those on walls, if they were asked for.
  FaceIntegrals<D> faces;
  /// In a periodic domain, all whose cells may meet the box, in the order that breaks ties.
  std::vector<Placement<D>> placements;
};

struct TessellationOptions {
  bool keepsFaces = false;
  bool keepsPlacements = false;
};

/// Evaluates the generators, wrapped along periodic axes, and builds their cells. One whose cell is
/// thinner than the domain's resolution is removed, so that its neighbours meet.
template <int D>
Tessellation<D> tessellate(const Density<D>& density, State<D> state,
                           const TessellationOptions& options, const Execution& execution);

/// The pieces that the box cuts from periodic cells and their copies. The id of a piece is the
/// index of its placement.
template <int D>
Tessellation<D> piecesInTheBox(const Density<D>& density, const Tessellation<D>& whole,
                               bool keepsFaces, const Execution& execution);

} // namespace powercells
