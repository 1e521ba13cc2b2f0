#pragma once

#include "density/FaceIntegrals.h"
#include "diagram/CellMesh.h"
#include "diagram/DualMesh.h"
#include "medium/State.h"
#include "shape/meshing/PieceMesh.h"
#include "support/Error.h"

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
  /// For every generator, the size of its boundary at its reach. Empty if that is not known.
  std::vector<double> exposedAreas{};

  // These two are only for generators that are divided among the processes.

  /// Of the ghosts that the faces lead to.
  std::vector<SeedId> ghostIds{};
  /// For pieces in a periodic box: the cells and placements that they are of, with no mesh.
  std::shared_ptr<const Tessellation> wholeCells{};

  /// For a process that has found all the cells.
  void takeShareOf(State<D> all, const Ranks& ranks) {
    const Ranks::Share share = ranks.shareOf(all.size());
    own.resize(share.size());
    std::iota(own.begin(), own.end(), share.begin);
    state = std::move(all);
  }
};

/// A generator for each placement, in their order.
template <int D>
State<D> placedCopiesOf(const Tessellation<D>& whole) {
  State<D> copies;
  for (const auto& [generator, position] : whole.placements) {
    copies.add({position, whole.state.generators[generator].weight});
  }
  return copies;
}

inline InputError outOfReachError(const Metric& metric) {
  return InputError("No seed has any of the domain within its ",
                    metric.reach() > 0 ? "reach. Raise `Reach`" : "ball. Raise `ProbeRadius`",
                    ", or move the seeds.");
}

/// The triangulation of a diagram's generators.
template <int D>
struct Dual {
  DualMesh<D> mesh;
  /// The cells that its points stand for, with no mesh. Null if those are the diagram's own.
  std::shared_ptr<const Tessellation<D>> cells;
};

} // namespace powercells
