#include "adapters/Arrays.h"

#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>

#include <algorithm>
#include <string_view>

namespace powercells {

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
