#include "adapters/output/CellGeometry.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/OneTypeCells.h"

#include <vtkCellArray.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

constexpr int cellsPerBlock = 1 << 12;

/// Where each cell's values start in an array of them all, and then the total.
template <typename Length>
vtkSmartPointer<vtkIdTypeArray> startsOf(int cellCount, const Length& lengthOf,
                                         const Execution& execution) {
  auto starts = newArray<vtkIdTypeArray>(cellCount + 1);
  vtkIdType* start = starts->GetPointer(0);
  start[0] = 0;
  execution.forEach(cellCount, 8 * cellsPerBlock, [&](int k) { start[k + 1] = lengthOf(k); });
  std::partial_sum(start, start + cellCount + 1, start);
  return starts;
}

/// Writes the points of a face that starts with their number, and returns the next face.
const int* writeFace(const int* face, bool reverse, vtkIdType* points) {
  const int* end = face + 1 + *face;
  reverse ? std::reverse_copy(face + 1, end, points) : std::copy(face + 1, end, points);
  return end;
}

// From ParaView 5.13 on, faces are cell arrays. The older call crashes in that version.
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240301)

template <typename CellAt>
void setPolyhedra(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells,
                  const CellAt& cell, bool reverse, const Execution& execution) {
  const auto cellCount = static_cast<int>(cells->GetNumberOfCells());
  const auto firstFaces = startsOf(
      cellCount, [&](int k) { return cell(k).faceCount; }, execution);
  const auto firstPoints = startsOf(
      cellCount, [&](int k) { return cell(k).facesLength - cell(k).faceCount; }, execution);
  const vtkIdType faceCount = firstFaces->GetValue(cellCount);
  const auto faceIds = newArray<vtkIdTypeArray>(faceCount);
  const auto offsets = newArray<vtkIdTypeArray>(faceCount + 1);
  const auto points = newArray<vtkIdTypeArray>(firstPoints->GetValue(cellCount));
  execution.forEach(cellCount, cellsPerBlock, [&](int k) {
    const int* face = cell(k).faces;
    vtkIdType offset = firstPoints->GetValue(k);
    for (vtkIdType id = firstFaces->GetValue(k); id < firstFaces->GetValue(k + 1); ++id) {
      faceIds->SetValue(id, id);
      offsets->SetValue(id, offset);
      offset += *face;
      face = writeFace(face, reverse, points->GetPointer(offsets->GetValue(id)));
    }
  });
  offsets->SetValue(faceCount, points->GetNumberOfValues());
  vtkNew<vtkCellArray> faces;
  faces->SetData(offsets, points);
  vtkNew<vtkCellArray> facesOfCells;
  facesOfCells->SetData(firstFaces, faceIds);
  grid->SetPolyhedralCells(types, cells, facesOfCells, faces);
}

#else

/// A polyhedron is its number of faces, and then each face's size and points.
template <typename CellAt>
void setPolyhedra(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells,
                  const CellAt& cell, bool reverse, const Execution& execution) {
  const auto cellCount = static_cast<int>(cells->GetNumberOfCells());
  const auto starts = startsOf(
      cellCount, [&](int k) { return 1 + cell(k).facesLength; }, execution);
  const auto faces = newArray<vtkIdTypeArray>(starts->GetValue(cellCount));
  execution.forEach(cellCount, cellsPerBlock, [&](int k) {
    vtkIdType* stream = faces->GetPointer(starts->GetValue(k));
    *stream++ = cell(k).faceCount;
    const int* const first = cell(k).faces;
    std::copy_n(first, cell(k).facesLength, stream);
    for (const int* face = first; reverse && face < cell(k).points();) {
      face = writeFace(face, reverse, stream + (face - first) + 1);
    }
  });
  starts->SetNumberOfValues(cellCount);
  grid->SetCells(types, cells, starts, faces);
}

#endif

template <int D, typename CellAt>
void setPolytopes(int cellCount, const CellAt& cell, bool isMirrored, vtkUnstructuredGrid* grid,
                  const Execution& execution) {
  const auto offsets = startsOf(
      cellCount, [&](int k) { return cell(k).pointCount; }, execution);
  const auto connectivity = newArray<vtkIdTypeArray>(offsets->GetValue(cellCount));
  execution.forEach(cellCount, cellsPerBlock, [&](int k) {
    std::copy_n(cell(k).points(), cell(k).pointCount,
                connectivity->GetPointer(offsets->GetValue(k)));
  });
  vtkNew<vtkCellArray> cells;
  cells->SetData(offsets, connectivity);

  if constexpr (D == 2) {
    setCells(grid, VTK_POLYGON, cells);
  } else {
    const auto types = newArray<vtkUnsignedCharArray>(cellCount);
    types->FillValue(VTK_POLYHEDRON);
    setPolyhedra(grid, types, cells, cell, isMirrored, execution);
  }
}

template <int D, typename PointAt>
void setPoints(int pointCount, const PointAt& pointAt, const Frame& frame,
               vtkUnstructuredGrid* grid, const Execution& execution) {
  const auto coordinates = newArray<vtkDoubleArray>(pointCount, 3);
  execution.forEach(pointCount, 1 << 15, [&](int k) {
    Point::Map(coordinates->GetPointer(vtkIdType{3} * k)) = frame.toWorld<D>(pointAt(k));
  });
  vtkNew<vtkPoints> points;
  points->SetData(coordinates);
  grid->SetPoints(points);
}

} // namespace

template <int D>
void writePoints(int pointCount, const std::function<Vector<D>(int)>& pointAt, const Frame& frame,
                 vtkUnstructuredGrid* grid, const Execution& execution) {
  setPoints<D>(pointCount, pointAt, frame, grid, execution);
}

void writePolyhedra(const std::vector<CellMesh<3>::Cell>& cells, bool isMirrored,
                    vtkUnstructuredGrid* grid, const Execution& execution) {
  setPolytopes<3>(
      count(cells), [&](int k) -> const auto& { return cells[k]; }, isMirrored, grid, execution);
}

template <int D>
void writePoints(const CellMesh<D>& mesh, const Frame& frame, vtkUnstructuredGrid* grid,
                 const Execution& execution) {
  setPoints<D>(
      count(mesh.points()), [&](int k) { return mesh.points()[k]; }, frame, grid, execution);
}

template <int D>
void writeCellGeometry(const CellMesh<D>& mesh, const std::vector<int>& generators,
                       const Frame& frame, vtkUnstructuredGrid* grid, const Execution& execution) {
  writePoints(mesh, frame, grid, execution);
  setPolytopes<D>(
      count(generators), [&](int k) -> const auto& { return mesh.cellOf(generators[k]); },
      frame.isMirrored(), grid, execution);
}

template void writePoints(int, const std::function<Vector<2>(int)>&, const Frame&,
                          vtkUnstructuredGrid*, const Execution&);
template void writePoints(int, const std::function<Vector<3>(int)>&, const Frame&,
                          vtkUnstructuredGrid*, const Execution&);

template void writePoints(const CellMesh<2>&, const Frame&, vtkUnstructuredGrid*, const Execution&);
template void writePoints(const CellMesh<3>&, const Frame&, vtkUnstructuredGrid*, const Execution&);
template void writeCellGeometry(const CellMesh<2>&, const std::vector<int>&, const Frame&,
                                vtkUnstructuredGrid*, const Execution&);
template void writeCellGeometry(const CellMesh<3>&, const std::vector<int>&, const Frame&,
                                vtkUnstructuredGrid*, const Execution&);

} // namespace powercells
