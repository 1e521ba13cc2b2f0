#include "results/CollapsedOutput.h"

#include "data/Cells.h"
#include "geometry/Welding.h"
#include "results/CellGeometry.h"
#include "results/meshes/EdgeCollapse.h"

#include <map>

namespace powercells {
namespace {

/// Where the points of a mesh go.
struct Moves {
  const std::vector<Point>& from;
  std::vector<Point> to;

  Point operator()(const Point& place) const {
    const auto found = std::lower_bound(from.begin(), from.end(), place, comesFirst<3>);
    return found != from.end() && *found == place ? to[found - from.begin()] : place;
  }
};

/// Points that meet become one, and what is left with no size goes. Returns the pieces that stay.
std::vector<Id> moveAndWeld(LoopMesh& mesh, std::vector<Point> places) {
  const std::vector<int> indices = mergeEqualPoints(places);
  const Loops loops = std::exchange(mesh.loops, {});
  const std::vector<int> starts = std::exchange(mesh.starts, {0});
  mesh.points = std::move(places);
  std::vector<Id> kept;
  std::vector<int> corners;
  for (int piece = 0; piece + 1 < count(starts); ++piece) {
    Loops own;
    for (int face = starts[piece]; face < starts[piece + 1]; ++face) {
      const Loops::Loop loop = loops[face];
      corners.clear();
      for (int k = 0; k < loop.size(); ++k) {
        if (indices[loop[k]] != indices[loop.round(k + 1)]) {
          corners.push_back(indices[loop[k]]);
        }
      }
      if (count(corners) >= std::min(loop.size(), 3)) {
        own.add(corners);
      }
    }
    if (own.size() >= (mesh.isSolid() ? 4 : 1)) {
      mesh.loops.append(own);
      mesh.starts.push_back(mesh.loops.size());
      kept.push_back(piece);
    }
  }
  return kept;
}

void writeLoops(const LoopMesh& mesh, Data& grid, const Execution& execution) {
  grid.points = arrayOf(mesh.points);
  if (mesh.type == CellType::Polyhedron) {
    return writePolyhedra(
        mesh.size(), [&](int row) { return std::pair(mesh.starts[row], mesh.starts[row + 1]); },
        mesh.loops, {}, false, grid, execution);
  }
  std::vector<Id> corners;
  std::vector<Id> offsets{0};
  for (int piece = 0; piece < mesh.size(); ++piece) {
    const Loops::Loop first = mesh.loops[mesh.starts[piece]];
    if (mesh.type == CellType::Tetrahedron) {
      corners.insert(corners.end(),
                     {first[0], first[2], first[1], mesh.loops[mesh.starts[piece] + 1][2]});
    } else {
      corners.insert(corners.end(), first.begin(), first.end());
    }
    offsets.push_back(static_cast<Id>(corners.size()));
  }
  grid.connectivity = {"", std::move(corners)};
  grid.offsets = {"", std::move(offsets)};
  setCells(grid, mesh.type);
}

void addMeshVolumes(const LoopMesh& mesh, const std::vector<Id>& kept, Outputs& outputs) {
  std::map<SeedId, double> volumes;
  for (int piece = 0; piece < mesh.size(); ++piece) {
    volumes[mesh.seedIds[kept[piece]]] += mesh.volumeOf(piece);
  }
  std::vector<SeedId> ids;
  Eigen::MatrixXd values(1, volumes.size());
  for (const auto& [id, volume] : volumes) {
    values(count(ids)) = volume;
    ids.push_back(id);
  }
  outputs.addArrayBySeed("MeshVolume", ids, values);
  outputs.noteOptional("MeshVolume");
}

} // namespace

void collapseShortEdges(const Data& cells, bool isWrapped, const FilterRun& run) {
  const Execution& execution = run.execution;
  Data& grid = run.outputs.cells;
  LoopMesh all(cells, execution.ranks());
  const std::vector<Point> exact = all.points;
  const Moves moves{exact, withShortEdgesCollapsed(all, run.settings.MinimumEdgeLength,
                                                   Periods(grid.fields), isWrapped, execution)};
  std::vector<Id> kept = moveAndWeld(all, moves.to);
  addMeshVolumes(all, kept, run.outputs);
  if (cellCountOf(grid) == 0) {
    return;
  }
  if (&cells != &grid || execution.ranks().size() > 1) {
    all = LoopMesh(grid);
    std::vector<Point> places(all.points.size());
    std::transform(all.points.begin(), all.points.end(), places.begin(), std::cref(moves));
    kept = moveAndWeld(all, std::move(places));
  }
  writeLoops(all, grid, execution);
  grid.cellArrays = rowsOf(grid.cellArrays, kept);
}

} // namespace powercells
