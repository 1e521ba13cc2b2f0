#include "results/PieceOutput.h"

#include "data/Arrays.h"
#include "results/CellArrays.h"
#include "results/CellGeometry.h"

namespace powercells {
namespace {

/// Some pieces of a mesh, on just the points that they have.
template <int D>
class ShownPieces {
public:
  using Kind = typename PieceMesh<D>::Kind;

  ShownPieces(const PieceMesh<D>& mesh, const std::vector<int>& rows)
      : mesh_(mesh), rows_(rows), indices_(mesh.points.size(), -1) {
    for (const int piece : rows) {
      for (int loop = mesh.firstLoopOf(piece); loop < mesh.firstLoopOf(piece + 1); ++loop) {
        for (const int point : mesh.loops[loop]) {
          indices_[point] = 0;
        }
      }
    }
    for (int point = 0; point < count(indices_); ++point) {
      if (indices_[point] == 0) {
        indices_[point] = count(used_);
        used_.push_back(point);
      }
    }
  }

  /// The mesh's own indices, rising.
  const std::vector<int>& usedPoints() const { return used_; }

  void writeTo(Data& grid, const Frame& frame, const Execution& execution) const {
    writePoints<D>(
        count(used_), [&](int k) { return mesh_.points[used_[k]]; }, frame, grid, execution);
    if (mesh_.kind == Kind::Polyhedra) {
      const auto rangeOf = [this](int row) {
        return std::pair(mesh_.firstLoopOf(rows_[row]), mesh_.loopEnds[rows_[row]]);
      };
      writePolyhedra(count(rows_), rangeOf, mesh_.loops, indices_, frame.isMirrored(), grid,
                     execution);
      return;
    }
    const Id* starts = writeStarts(
        count(rows_), [&](int row) { return mesh_.loops[rows_[row]].size(); }, grid.offsets,
        execution);
    Id* connectivity = allocate<Id>(grid.connectivity, starts[rows_.size()]);
    const bool isReversed = D == 3 && frame.isMirrored() && mesh_.kind != Kind::Lines;
    execution.forEach(count(rows_), 1 << 13, [&](int row) {
      const Loops::Loop loop = mesh_.loops[rows_[row]];
      Id* own = connectivity + starts[row];
      std::transform(loop.begin(), loop.end(), own, [&](int point) { return indices_[point]; });
      std::reverse(own + 1, own + (isReversed ? loop.size() : 1));
    });
    constexpr std::array types{CellType::Line, CellType::Polygon, CellType::Triangle,
                               CellType::Polyhedron, CellType::Tetrahedron};
    setCells(grid, types[static_cast<int>(mesh_.kind)]);
  }

private:
  const PieceMesh<D>& mesh_;
  const std::vector<int>& rows_;
  std::vector<int> indices_;
  std::vector<int> used_;
};

template <int D>
void writeArraysOfFaces(const PieceMesh<D>& faces, const std::vector<int>& rows,
                        const std::function<SeedId(int)>& seedIdOf, Arrays& data) {
  Id* ids = addArray<Id>(data, "SeedIds", count(rows), 2);
  double* areas = addArray<double>(data, "Area", count(rows));
  double* masses = addArray<double>(data, "Mass", count(rows));
  for (const int face : rows) {
    *ids++ = seedIdOf(faces.generators[face]);
    *ids++ = faces.beyond[face] < 0 ? -1 : seedIdOf(faces.beyond[face]);
    *areas++ = faces.areas[face];
    *masses++ = faces.masses[face];
  }
  activate(data, "Mass");
}

/// The points of the simplices are generators.
void writeSeedIdsOfSimplices(const std::vector<int>& generators, const std::vector<SeedId>& seedIds,
                             int cornerCount, Data& grid) {
  Id* ids = addArray<Id>(grid.cellArrays, "SeedIds", cellCountOf(grid), cornerCount);
  for (Id k = 0; k < grid.connectivity.rows; ++k) {
    ids[k] = seedIds[generators[grid.connectivity.data<Id>()[k]]];
  }
}

} // namespace

template <int D>
void writePieces(const Problem<D>& problem, const Tessellation<D>& whole,
                 const Tessellation<D>& shown, OutputType type, Data& grid,
                 const Execution& execution) {
  const PieceMesh<D>& mesh = *shown.pieces;
  const std::vector<int> rows = execution.itemsWhere(mesh.size(), 1 << 14, [&](int piece) {
    return std::binary_search(shown.own.begin(), shown.own.end(), mesh.generators[piece]);
  });
  const ShownPieces<D> pieces(mesh, rows);
  pieces.writeTo(grid, problem.frame, execution);
  std::vector<int> generators(rows.size());
  const auto generatorOf = [&](int own) {
    return &shown == &whole ? own : whole.placements[shown.state.seedIds[own]].generator;
  };
  std::transform(rows.begin(), rows.end(), generators.begin(),
                 [&](int piece) { return generatorOf(mesh.generators[piece]); });
  switch (type) {
  case OutputType::Cells:
    return writePieceArrays<D>(
        problem, whole, generators,
        [&](int row) {
          return std::pair(mesh.moments[rows[row]],
                           shown.state.generators[mesh.generators[rows[row]]].position);
        },
        grid.cellArrays, execution);
  case OutputType::Faces:
    return writeArraysOfFaces(
        mesh, rows, [&](int own) { return whole.state.seedIds[generatorOf(own)]; },
        grid.cellArrays);
  case OutputType::Triangulation:
    generators = pieces.usedPoints();
    for (int& point : generators) {
      point = mesh.generatorsOfPoints.empty() ? point : mesh.generatorsOfPoints[point];
    }
    writeSeedIdsOfSimplices(generators, whole.state.seedIds,
                            mesh.kind == PieceMesh<D>::Kind::Tetrahedra ? 4 : 3, grid);
    return writeCellArrays(problem, whole, generators, grid.pointArrays, execution);
  case OutputType::Simplices:
  case OutputType::None:
    return writeCellArrays(problem, whole, generators, grid.cellArrays, execution);
  }
}

POWERCELLS_INSTANTIATE(writePieces);

} // namespace powercells
