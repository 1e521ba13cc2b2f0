#pragma once

#include "density/FaceIntegrals.h"
#include "diagram/CellMesh.h"
#include "medium/State.h"
#include "shape/meshing/PieceMesh.h"

#include <optional>

namespace powercells {

/// A generator that another process has, or a periodic copy, beside this process's own.
struct Ghost {
  SeedId id;
  /// Whether it is moved by whole periods in a way that comes before no shift at all.
  bool isEarlierCopy;
};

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
  /// If the generators are divided among the processes, the ghosts that the faces lead to. Such a
  /// face is listed from its other side too.
  std::vector<Ghost> ghosts{};
};

} // namespace powercells
