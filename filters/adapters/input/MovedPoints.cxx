#include "adapters/input/MovedPoints.h"

#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/Gathering.h"

#include <vtkAppendFilter.h>
#include <vtkCellArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

namespace powercells {
namespace {

vtkSmartPointer<vtkPointSet> movedBlock(vtkDataSet* block, const PointMover& mover,
                                        const char* name) {
  const std::vector<Point> places = pointsOf(block, name);
  const auto points = vtk::TakeSmartPointer(vtkPoints::New(VTK_DOUBLE));
  if (cellDimensionOf(block) == 1) {
    vtkNew<vtkCellArray> cells;
    for (const Polyline& given : linesOf(block)) {
      const Polyline line = mover.line(given);
      cells->InsertNextCell(count(line));
      for (const Point& place : line) {
        cells->InsertCellPoint(points->InsertNextPoint(place.data()));
      }
    }
    auto lines = vtkSmartPointer<vtkPolyData>::New();
    lines->SetPoints(points);
    lines->SetLines(cells);
    return lines;
  }
  vtkSmartPointer<vtkPointSet> moved;
  if (auto* set = vtkPointSet::SafeDownCast(block)) {
    moved = vtk::TakeSmartPointer(set->NewInstance());
    moved->ShallowCopy(set);
  } else {
    vtkNew<vtkAppendFilter> conversion;
    conversion->AddInputData(block);
    conversion->Update();
    moved = conversion->GetOutput();
  }
  for (const Point& place : places) {
    points->InsertNextPoint(mover.point(place).data());
  }
  moved->SetPoints(points);
  return moved;
}

} // namespace

vtkSmartPointer<vtkDataObject> withMovedPoints(vtkDataObject* data, const PointMover& mover,
                                               const char* name) {
  if (auto* set = vtkDataSet::SafeDownCast(data)) {
    return movedBlock(set, mover, name);
  }
  auto blocks = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  for (vtkDataSet* block : dataSetsOf(data, name)) {
    blocks->SetBlock(blocks->GetNumberOfBlocks(), movedBlock(block, mover, name));
  }
  return blocks;
}

} // namespace powercells
