#include "adapters/CellGeometry.h"

#include "adapters/Arrays.h"

#include <vtkCellArray.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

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

/// A polyhedron as VTK has it: the number of faces, then each face's size and points.
void writeFaceStream(const CellMesh<3>::Cell& cell, bool reverse, vtkIdType* stream) {
  *stream++ = cell.faceCount;
  std::copy_n(cell.faces, cell.facesLength, stream);
  for (int face = 0; reverse && face < cell.faceCount; ++face) {
    const vtkIdType size = *stream++;
    std::reverse(stream, stream + size);
    stream += size;
  }
}

} // namespace

template <int D>
void writePoints(const CellMesh<D>& mesh, const Frame& frame, vtkUnstructuredGrid* grid,
                 const Execution& execution) {
  const auto coordinates = newArray<vtkDoubleArray>(count(mesh.points()), 3);
  execution.forEach(count(mesh.points()), 1 << 15, [&](int k) {
    Point::Map(coordinates->GetPointer(vtkIdType{3} * k)) = frame.toWorld<D>(mesh.points()[k]);
  });
  vtkNew<vtkPoints> points;
  points->SetData(coordinates);
  grid->SetPoints(points);
}

template <int D>
void writeCellGeometry(const CellMesh<D>& mesh, const std::vector<int>& generators,
                       const Frame& frame, vtkUnstructuredGrid* grid, const Execution& execution) {
  writePoints(mesh, frame, grid, execution);
  const int cellCount = count(generators);
  const auto cell = [&](int k) -> const auto& {
    return mesh.cellOf(generators[k]);
  };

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
    const auto starts = startsOf(
        cellCount, [&](int k) { return 1 + cell(k).facesLength; }, execution);
    const auto faces = newArray<vtkIdTypeArray>(starts->GetValue(cellCount));
    const bool isMirrored = frame.isMirrored();
    execution.forEach(cellCount, cellsPerBlock, [&](int k) {
      writeFaceStream(cell(k), isMirrored, faces->GetPointer(starts->GetValue(k)));
    });
    starts->SetNumberOfValues(cellCount);
    const auto types = newArray<vtkUnsignedCharArray>(cellCount);
    types->FillValue(VTK_POLYHEDRON);
    grid->SetCells(types, cells, starts, faces);
  }
}

template void writePoints(const CellMesh<2>&, const Frame&, vtkUnstructuredGrid*, const Execution&);
template void writePoints(const CellMesh<3>&, const Frame&, vtkUnstructuredGrid*, const Execution&);
template void writeCellGeometry(const CellMesh<2>&, const std::vector<int>&, const Frame&,
                                vtkUnstructuredGrid*, const Execution&);
template void writeCellGeometry(const CellMesh<3>&, const std::vector<int>&, const Frame&,
                                vtkUnstructuredGrid*, const Execution&);

} // namespace powercells
