#pragma once

#include "density/FaceIntegrals.h"
#include "diagram/CellMesh.h"
#include "diagram/DualMesh.h"
#include "medium/State.h"
#include "shape/meshing/PieceMesh.h"

#include <optional>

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
  /// If there are any, these are what is output, in place of the mesh and the faces. Some may be
  /// those of other processes.
  std::optional<PieceMesh<D>> pieces;

  // These two are only for generators that are divided among the processes.

  /// Of the ghosts that the faces lead to.
  std::vector<SeedId> ghostIds{};
  /// For pieces in a periodic box: the cells and placements that they are of, with no mesh.
  std::shared_ptr<const Tessellation> wholeCells{};
};

/// The triangulation of a diagram's generators.
template <int D>
struct Dual {
  DualMesh<D> mesh;
  /// The cells that its points stand for, with no mesh. Null if those are the diagram's own.
  std::shared_ptr<const Tessellation<D>> cells;
};

} // namespace powercells
