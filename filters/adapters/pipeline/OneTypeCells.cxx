#include "adapters/pipeline/OneTypeCells.h"

#include "adapters/pipeline/ArrayAllocation.h"

#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace powercells {
namespace {

/// 0, step, 2 step, ...
vtkSmartPointer<vtkIdTypeArray> multiplesOf(vtkIdType step, vtkIdType length,
                                            const Execution& execution) {
  auto multiples = newArray<vtkIdTypeArray>(length);
  vtkIdType* values = multiples->GetPointer(0);
  execution.forEach(static_cast<int>(length), 1 << 17, [=](int k) { values[k] = k * step; });
  return multiples;
}

} // namespace

vtkSmartPointer<vtkCellArray> cellsOfSize(int size, vtkIdTypeArray* connectivity,
                                          const Execution& execution) {
  const auto offsets = multiplesOf(size, connectivity->GetNumberOfValues() / size + 1, execution);
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(offsets, connectivity);
  return cells;
}

void setCells(vtkUnstructuredGrid* grid, int type, vtkCellArray* cells) {
  const auto types = newArray<vtkUnsignedCharArray>(cells->GetNumberOfCells());
  types->FillValue(type);
  grid->SetCells(types, cells);
}

void setVertices(vtkPolyData* data, vtkDataArray* positions, const Execution& execution) {
  const vtkIdType rows = positions->GetNumberOfTuples();
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  data->SetPoints(points);
  data->SetVerts(cellsOfSize(1, multiplesOf(1, rows, execution), execution));
}

} // namespace powercells
