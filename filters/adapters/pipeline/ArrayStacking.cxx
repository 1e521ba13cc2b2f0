#include "adapters/pipeline/ArrayStacking.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "support/Error.h"

#include <vtkVariant.h>

namespace powercells {
namespace {

vtkAbstractArray* arrayAmong(const Rows& rows, const char* name) {
  return rows.arrays != nullptr ? rows.arrays->GetAbstractArray(name) : nullptr;
}

/// Of a type that holds the values of both. The second may be null.
vtkSmartPointer<vtkAbstractArray> blankFor(vtkAbstractArray* first, vtkAbstractArray* second,
                                           vtkIdType length) {
  int type = first->GetDataType();
  if (second != nullptr && second->GetDataType() != type) {
    type = first->IsNumeric() != 0 && second->IsNumeric() != 0 ? VTK_DOUBLE : VTK_STRING;
  }
  auto blank = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(type));
  blank->SetName(first->GetName());
  blank->SetNumberOfComponents(first->GetNumberOfComponents());
  blank->CopyComponentNames(first);
  checkRoomFor(length * first->GetNumberOfComponents() * sizeof(std::string));
  blank->SetNumberOfTuples(length);
  if (auto* numbers = vtkDataArray::SafeDownCast(blank)) {
    numbers->Fill(0);
  }
  return blank;
}

void copyValues(vtkAbstractArray* from, vtkIdType rowCount, vtkAbstractArray* to,
                vtkIdType firstRow) {
  const vtkIdType width = to->GetNumberOfComponents();
  for (vtkIdType k = 0; from != nullptr && k < rowCount * width; ++k) {
    to->SetVariantValue(firstRow * width + k, from->GetVariantValue(k));
  }
}

} // namespace

vtkSmartPointer<vtkDataSetAttributes> stacked(const Rows& upper, const Rows& lower,
                                              Warnings& warnings) {
  auto all = vtkSmartPointer<vtkDataSetAttributes>::New();
  for (vtkFieldData* arrays : {upper.arrays, lower.arrays}) {
    for (int k = 0; arrays != nullptr && k < arrays->GetNumberOfArrays(); ++k) {
      vtkAbstractArray* own = arrays->GetAbstractArray(k);
      const char* name = own->GetName();
      if (name == nullptr || all->HasArray(name) != 0) {
        continue;
      }
      vtkAbstractArray* below = arrayAmong(lower, name);
      if (below != nullptr && below->GetNumberOfComponents() != own->GetNumberOfComponents()) {
        warnings.push_back(text("The array \"", name, "\" has ", own->GetNumberOfComponents(),
                                " components in Fixed Seeds and ", below->GetNumberOfComponents(),
                                " in the other seeds, whose values are left out. Rename one."));
        below = nullptr;
      }
      const auto both = blankFor(own, below, upper.count + lower.count);
      copyValues(arrayAmong(upper, name), upper.count, both, 0);
      copyValues(below, lower.count, both, upper.count);
      all->AddArray(both);
    }
  }
  return all;
}

} // namespace powercells
