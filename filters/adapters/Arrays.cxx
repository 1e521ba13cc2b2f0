#include "adapters/Arrays.h"

#include <vtkCellArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <string_view>

namespace powercells {

void* allocated(std::size_t bytes) {
  void* start = std::malloc(std::max<std::size_t>(bytes, 1));
  if (start == nullptr) {
    throw std::bad_alloc();
  }
  return start;
}

vtkSmartPointer<vtkCellArray> cellsOfSize(int size, vtkIdTypeArray* connectivity) {
  const auto offsets = newArray<vtkIdTypeArray>(connectivity->GetNumberOfValues() / size + 1);
  for (vtkIdType cell = 0; cell < offsets->GetNumberOfValues(); ++cell) {
    offsets->SetValue(cell, cell * size);
  }
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(offsets, connectivity);
  return cells;
}

void setCells(vtkUnstructuredGrid* grid, int type, vtkCellArray* cells) {
  const auto types = newArray<vtkUnsignedCharArray>(cells->GetNumberOfCells());
  types->FillValue(type);
  grid->SetCells(types, cells);
}

void copyRows(vtkFieldData* from, const vtkIdType* rows, vtkIdType rowCount, vtkFieldData* to,
              vtkIdType length) {
  vtkNew<vtkIdList> list;
  for (int k = 0; k < from->GetNumberOfArrays(); ++k) {
    vtkAbstractArray* source = from->GetAbstractArray(k);
    const char* name = source->GetName();
    // The flags of ghost points would mean something else on cells.
    if (name == nullptr || to->HasArray(name) != 0 ||
        std::string_view(name) == vtkDataSetAttributes::GhostArrayName()) {
      continue;
    }
    if (list->GetNumberOfIds() < rowCount) {
      list->SetNumberOfIds(rowCount);
      if (list->GetNumberOfIds() < rowCount) {
        throw std::bad_alloc();
      }
      std::copy_n(rows, rowCount, list->GetPointer(0));
    }
    const auto copy = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(source->GetDataType()));
    copy->SetName(name);
    copy->SetNumberOfComponents(source->GetNumberOfComponents());
    copy->CopyComponentNames(source);
    checkRoomFor(length * source->GetNumberOfComponents() * source->GetDataTypeSize());
    if (!copy->SetNumberOfValues(length * source->GetNumberOfComponents())) {
      throw std::bad_alloc();
    }
    if (auto* numbers = vtkDataArray::SafeDownCast(copy); numbers != nullptr && rowCount < length) {
      numbers->Fill(0);
    }
    source->GetTuples(list, copy);
    to->AddArray(copy);
  }
}

} // namespace powercells
