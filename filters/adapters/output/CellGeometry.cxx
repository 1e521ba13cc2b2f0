#include "adapters/output/CellGeometry.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/OneTypeCells.h"
#include "support/Compiler.h"

#include <vtkCellArray.h>
#include <vtkPoints.h>
#include <vtkTypeInt32Array.h>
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

/// The cells' points, in 32 bits where those are enough.
class PointLists {
public:
  template <typename CellAt>
  PointLists(int cellCount, const CellAt& cell, bool mayBeNarrow, const Execution& execution)
      : starts_(startsOf(
            cellCount, [&](int k) { return cell(k).pointCount; }, execution)) {
    if (const vtkIdType size = starts_->GetValue(cellCount); mayBeNarrow && size <= VTK_INT_MAX) {
      narrow_ = newArray<vtkTypeInt32Array>(size);
    } else {
      wide_ = newArray<vtkIdTypeArray>(size);
    }
  }

  template <typename Cell>
  void write(int k, const Cell& cell) const {
    if (narrow_ != nullptr) {
      std::copy_n(cell.points(), cell.pointCount, narrow_->GetPointer(starts_->GetValue(k)));
    } else {
      std::copy_n(cell.points(), cell.pointCount, wide_->GetPointer(starts_->GetValue(k)));
    }
  }

  vtkSmartPointer<vtkCellArray> cells() const {
    auto cells = vtkSmartPointer<vtkCellArray>::New();
    if (narrow_ != nullptr) {
      const auto starts = newArray<vtkTypeInt32Array>(starts_->GetNumberOfValues());
      std::copy_n(starts_->GetPointer(0), starts_->GetNumberOfValues(), starts->GetPointer(0));
      cells->SetData(starts.Get(), narrow_.Get());
    } else {
      cells->SetData(starts_, wide_);
    }
    return cells;
  }

private:
  vtkSmartPointer<vtkIdTypeArray> starts_;
  vtkSmartPointer<vtkTypeInt32Array> narrow_;
  vtkSmartPointer<vtkIdTypeArray> wide_;
};

/// Writes the points of a face that starts with their number, and returns the next face.
const int* writeFace(const int* face, bool reverse, vtkIdType* points) {
  const int* end = face + 1 + *face;
  reverse ? std::reverse_copy(face + 1, end, points) : std::copy(face + 1, end, points);
  return end;
}

// From ParaView 5.13 on, faces are cell arrays. The older call crashes in that version.
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240301)

class FaceLists {
public:
  template <typename CellAt>
  FaceLists(int cellCount, const CellAt& cell, const Execution& execution)
      : firstFaces_(startsOf(
            cellCount, [&](int k) { return cell(k).faceCount; }, execution)),
        firstPoints_(startsOf(
            cellCount, [&](int k) { return cell(k).facesLength - cell(k).faceCount; }, execution)),
        faceIds_(newArray<vtkIdTypeArray>(firstFaces_->GetValue(cellCount))),
        offsets_(newArray<vtkIdTypeArray>(firstFaces_->GetValue(cellCount) + 1)),
        points_(newArray<vtkIdTypeArray>(firstPoints_->GetValue(cellCount))) {}

  void write(int k, const CellMesh<3>::Cell& cell, bool reverse) const {
    const int* face = cell.faces;
    vtkIdType offset = firstPoints_->GetValue(k);
    for (vtkIdType id = firstFaces_->GetValue(k); id < firstFaces_->GetValue(k + 1); ++id) {
      faceIds_->SetValue(id, id);
      offsets_->SetValue(id, offset);
      offset += *face;
      face = writeFace(face, reverse, points_->GetPointer(offsets_->GetValue(id)));
    }
  }

  void setIn(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells) const {
    offsets_->SetValue(faceIds_->GetNumberOfValues(), points_->GetNumberOfValues());
    vtkNew<vtkCellArray> faces;
    faces->SetData(offsets_, points_);
    vtkNew<vtkCellArray> facesOfCells;
    facesOfCells->SetData(firstFaces_, faceIds_);
    grid->SetPolyhedralCells(types, cells, facesOfCells, faces);
  }

private:
  vtkSmartPointer<vtkIdTypeArray> firstFaces_;
  vtkSmartPointer<vtkIdTypeArray> firstPoints_;
  vtkSmartPointer<vtkIdTypeArray> faceIds_;
  vtkSmartPointer<vtkIdTypeArray> offsets_;
  vtkSmartPointer<vtkIdTypeArray> points_;
};

#else

/// A polyhedron is its number of faces, and then each face's size and points.
class FaceLists {
public:
  template <typename CellAt>
  FaceLists(int cellCount, const CellAt& cell, const Execution& execution)
      : starts_(startsOf(
            cellCount, [&](int k) { return 1 + cell(k).facesLength; }, execution)),
        faces_(newArray<vtkIdTypeArray>(starts_->GetValue(cellCount))) {}

  void write(int k, const CellMesh<3>::Cell& cell, bool reverse) const {
    vtkIdType* stream = faces_->GetPointer(starts_->GetValue(k));
    *stream++ = cell.faceCount;
    std::copy_n(cell.faces, cell.facesLength, stream);
    for (const int* face = cell.faces; reverse && face < cell.points();) {
      face = writeFace(face, reverse, stream + (face - cell.faces) + 1);
    }
  }

  void setIn(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells) const {
    starts_->SetNumberOfValues(cells->GetNumberOfCells());
    grid->SetCells(types, cells, starts_, faces_);
  }

private:
  vtkSmartPointer<vtkIdTypeArray> starts_;
  vtkSmartPointer<vtkIdTypeArray> faces_;
};

#endif

/// visitAll(write) must call write(k) for every cell, on any thread.
template <int D, typename CellAt, typename VisitAll>
void setPolytopes(int cellCount, const CellAt& cell, const VisitAll& visitAll,
                  [[maybe_unused]] bool isMirrored, vtkUnstructuredGrid* grid,
                  const Execution& execution) {
  const PointLists points(cellCount, cell, D == 3, execution);
  if constexpr (D == 2) {
    visitAll([&](int k) { points.write(k, cell(k)); });
    setCells(grid, VTK_POLYGON, points.cells());
  } else {
    const FaceLists faces(cellCount, cell, execution);
    visitAll([&](int k) {
      const CellMesh<3>::Cell& ahead = cell(std::min(k + 3, cellCount - 1));
      for (int at = 0; at < 128; at += 16) {
        prefetch(ahead.faces + std::min(at, ahead.facesLength + ahead.pointCount));
      }
      faces.write(k, cell(k), isMirrored);
      points.write(k, cell(k));
    });
    const auto types = newArray<vtkUnsignedCharArray>(cellCount);
    types->FillValue(VTK_POLYHEDRON);
    faces.setIn(grid, types, points.cells());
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
      count(cells), [&](int k) -> const auto& { return cells[k]; },
      [&](const auto& write) { execution.forEach(count(cells), cellsPerBlock, write); }, isMirrored,
      grid, execution);
}

template <int D>
void writePoints(const CellMesh<D>& mesh, const Frame& frame, vtkUnstructuredGrid* grid,
                 const Execution& execution) {
  setPoints<D>(
      count(mesh.points()), [&](int k) { return mesh.points()[k]; }, frame, grid, execution);
}

template <int D>
void writeCellGeometry(CellMesh<D> mesh, const std::vector<int>& generators, const Frame& frame,
                       vtkUnstructuredGrid* grid, const Execution& execution) {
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

template void writePoints(int, const std::function<Vector<2>(int)>&, const Frame&,
                          vtkUnstructuredGrid*, const Execution&);
template void writePoints(int, const std::function<Vector<3>(int)>&, const Frame&,
                          vtkUnstructuredGrid*, const Execution&);

template void writePoints(const CellMesh<2>&, const Frame&, vtkUnstructuredGrid*, const Execution&);
template void writePoints(const CellMesh<3>&, const Frame&, vtkUnstructuredGrid*, const Execution&);
template void writeCellGeometry(CellMesh<2>, const std::vector<int>&, const Frame&,
                                vtkUnstructuredGrid*, const Execution&);
template void writeCellGeometry(CellMesh<3>, const std::vector<int>&, const Frame&,
                                vtkUnstructuredGrid*, const Execution&);

} // namespace powercells
