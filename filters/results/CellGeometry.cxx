#include "results/CellGeometry.h"

#include "data/Arrays.h"
#include "support/Compiler.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

constexpr int cellsPerBlock = 1 << 12;

/// Writes the points of a face that starts with their number, and returns the next face.
const int* writeFace(const int* face, bool reverse, Id* points) {
  const int* end = face + 1 + *face;
  reverse ? std::reverse_copy(face + 1, end, points) : std::copy(face + 1, end, points);
  return end;
}

/// Writes the faces of polyhedra, in either of Data's two forms.
class FaceLists {
public:
  template <typename CellAt>
  FaceLists(int cellCount, const CellAt& cell, Data& grid, const Execution& execution) {
    const bool isApart = grid.listsFacesApart;
    starts_ = writeStarts(
        cellCount, [&](int k) { return isApart ? cell(k).faceCount : 1 + cell(k).facesLength; },
        grid.faceStarts, execution);
    faces_ = allocate<Id>(grid.faces, starts_[cellCount]);
    if (!isApart) {
      grid.faceStarts.rows = cellCount;
      return;
    }
    const Id* firstPoints = writeStarts(
        cellCount, [&](int k) { return cell(k).facesLength - cell(k).faceCount; }, firstPoints_,
        execution);
    points_ = allocate<Id>(grid.facePoints, firstPoints[cellCount]);
    offsets_ = allocate<Id>(grid.faceOffsets, starts_[cellCount] + 1);
    offsets_[starts_[cellCount]] = firstPoints[cellCount];
  }

  void write(int k, const CellMesh<3>::Cell& cell, bool reverse) const {
    const int* face = cell.faces;
    if (offsets_ == nullptr) {
      Id* stream = faces_ + starts_[k];
      *stream++ = cell.faceCount;
      std::copy_n(cell.faces, cell.facesLength, stream);
      while (reverse && face < cell.points()) {
        face = writeFace(face, reverse, stream + (face - cell.faces) + 1);
      }
      return;
    }
    for (Id id = starts_[k], offset = firstPoints_.data<Id>()[k]; id < starts_[k + 1]; ++id) {
      faces_[id] = id;
      offsets_[id] = std::exchange(offset, offset + *face);
      face = writeFace(face, reverse, points_ + offsets_[id]);
    }
  }

private:
  const Id* starts_;
  Id* faces_;
  Array firstPoints_;
  Id* offsets_ = nullptr;
  Id* points_ = nullptr;
};

/// visitAll(write) must call write(k) for every cell, on any thread.
template <int D, typename CellAt, typename VisitAll>
void setPolytopes(int cellCount, const CellAt& cell, const VisitAll& visitAll,
                  [[maybe_unused]] bool isMirrored, Data& grid, const Execution& execution) {
  const Id* starts = writeStarts(
      cellCount, [&](int k) { return cell(k).pointCount; }, grid.offsets, execution);
  // Polyhedra list their points in 32 bits, where those are enough.
  const bool isNarrow = D == 3 && starts[cellCount] <= INT32_MAX;
  int* narrow = isNarrow ? allocate<int>(grid.connectivity, starts[cellCount]) : nullptr;
  Id* wide = isNarrow ? nullptr : allocate<Id>(grid.connectivity, starts[cellCount]);
  const auto writeCorners = [&](int k) {
    isNarrow ? void(std::copy_n(cell(k).points(), cell(k).pointCount, narrow + starts[k]))
             : void(std::copy_n(cell(k).points(), cell(k).pointCount, wide + starts[k]));
  };
  if constexpr (D == 2) {
    visitAll(writeCorners);
  } else {
    const FaceLists faces(cellCount, cell, grid, execution);
    visitAll([&](int k) {
      const CellMesh<3>::Cell& ahead = cell(std::min(k + 3, cellCount - 1));
      for (int at = 0; at < 128; at += 16) {
        prefetch(ahead.faces + std::min(at, ahead.facesLength + ahead.pointCount));
      }
      faces.write(k, cell(k), isMirrored);
      writeCorners(k);
    });
  }
  if (isNarrow) {
    grid.offsets = {"", std::vector<int>(starts, starts + cellCount + 1)};
  }
  setCells(grid, D == 2 ? CellType::Polygon : CellType::Polyhedron);
}

} // namespace

void writePolyhedra(int cellCount, const std::function<std::pair<int, int>(int row)>& rangeOf,
                    const Loops& loops, const std::vector<int>& indices, bool isMirrored,
                    Data& grid, const Execution& execution) {
  std::vector<std::vector<int>> streams(cellCount);
  std::vector<CellMesh<3>::Cell> cells(cellCount);
  execution.forEach(cellCount, 1 << 9, [&](int row) {
    std::vector<int>& stream = streams[row];
    std::vector<int> points;
    const auto [first, end] = rangeOf(row);
    for (int loop = first; loop < end; ++loop) {
      stream.push_back(loops[loop].size());
      for (const int point : loops[loop]) {
        stream.push_back(points.emplace_back(indices.empty() ? point : indices[point]));
      }
    }
    std::sort(points.begin(), points.end());
    const int length = count(stream);
    stream.insert(stream.end(), points.begin(), std::unique(points.begin(), points.end()));
    cells[row] = {stream.data(), length, count(stream) - length, end - first, 0};
  });
  setPolytopes<3>(
      count(cells), [&](int k) -> const auto& { return cells[k]; },
      [&](const auto& write) { execution.forEach(count(cells), cellsPerBlock, write); }, isMirrored,
      grid, execution);
}

template <int D>
void writeCellGeometry(CellMesh<D> mesh, const std::vector<int>& generators, const Frame& frame,
                       Data& grid, const Execution& execution) {
  writePoints(mesh, frame, grid, execution);
  mesh.releasePoints();
  const auto byShelves = [&](const auto& write) {
    for (int first = 0, last = 0; first < count(generators); first = last) {
      const int shelf = generators[first] / mesh.shelfLength();
      const auto isOnIt = [&](int i) { return i / mesh.shelfLength() <= shelf; };
      last = static_cast<int>(std::partition_point(generators.begin(), generators.end(), isOnIt) -
                              generators.begin());
      execution.forEach(last - first, cellsPerBlock, [&](int k) { write(first + k); });
      mesh.releaseShelf(shelf);
    }
  };
  setPolytopes<D>(
      count(generators), [&](int k) -> const auto& { return mesh.cellOf(generators[k]); },
      byShelves, frame.isMirrored(), grid, execution);
}

POWERCELLS_INSTANTIATE(writeCellGeometry);

} // namespace powercells
