#include "adapters/pipeline/ArrayStacking.h"

#include "adapters/pipeline/ArrayAllocation.h"

#include <vtkDataArray.h>

#include <algorithm>
#include <cmath>
#include <string_view>

namespace powercells {
namespace {

/// One for each part, or null.
using Stack = std::vector<vtkAbstractArray*>;

bool doublesWouldRound(vtkAbstractArray* array) {
  auto* numbers = vtkDataArray::SafeDownCast(array);
  return numbers != nullptr && array->GetDataType() != VTK_DOUBLE &&
         array->GetDataTypeSize() == 8 && numbers->GetMaxNorm() > 0x1p53;
}

int typeThatHolds(const Stack& columns, int type, bool needsNan) {
  const auto any = [&](const auto& test) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](vtkAbstractArray* own) { return own != nullptr && test(own); });
  };
  if (!any([&](vtkAbstractArray* own) { return own->GetDataType() != type; }) &&
      (!needsNan || type == VTK_FLOAT)) {
    return type;
  }
  return any([](vtkAbstractArray* own) { return own->IsNumeric() == 0 || doublesWouldRound(own); })
             ? VTK_STRING
             : VTK_DOUBLE;
}

vtkSmartPointer<vtkAbstractArray> joinedColumns(vtkAbstractArray* first, const Stack& columns,
                                                const std::vector<Rows>& parts) {
  const std::string_view name = first->GetName();
  const bool needsNan = std::count(columns.begin(), columns.end(), nullptr) > 0 &&
                        name != "Weight" && name != vtkDataSetAttributes::GhostArrayName();
  auto all = vtk::TakeSmartPointer(
      vtkAbstractArray::CreateArray(typeThatHolds(columns, first->GetDataType(), needsNan)));
  const vtkIdType width = first->GetNumberOfComponents();
  vtkIdType length = 0;
  for (const Rows& part : parts) {
    length += part.count;
  }
  all->SetName(first->GetName());
  all->SetNumberOfComponents(first->GetNumberOfComponents());
  all->CopyComponentNames(first);
  checkRoomFor(length * width * std::max(all->GetDataTypeSize(), 1));
  all->SetNumberOfTuples(length);
  if (auto* numbers = vtkDataArray::SafeDownCast(all)) {
    numbers->Fill(needsNan ? std::nan("") : 0);
  }
  vtkIdType next = 0;
  for (std::size_t k = 0; k < parts.size(); next += parts[k++].count) {
    vtkAbstractArray* own = columns[k];
    const vtkIdType rows = own != nullptr ? std::min(parts[k].count, own->GetNumberOfTuples()) : 0;
    if (rows > 0 && (all->IsNumeric() != 0 || own->GetDataType() == all->GetDataType())) {
      all->InsertTuples(next, rows, 0, own);
      continue;
    }
    for (vtkIdType at = 0; at < rows * width; ++at) {
      all->SetVariantValue(next * width + at,
                           own->GetVariantValue(at).ToString(vtkVariant::DEFAULT_FORMATTING, 17));
    }
  }
  return all;
}

} // namespace

vtkSmartPointer<vtkDataSetAttributes> stacked(const std::vector<Rows>& parts,
                                              std::vector<std::string>& lost) {
  auto all = vtkSmartPointer<vtkDataSetAttributes>::New();
  for (const Rows& part : parts) {
    for (int k = 0; part.arrays != nullptr && k < part.arrays->GetNumberOfArrays(); ++k) {
      vtkAbstractArray* first = part.arrays->GetAbstractArray(k);
      const char* name = first->GetName();
      if (name == nullptr || all->HasArray(name) != 0) {
        continue;
      }
      Stack columns;
      for (const Rows& other : parts) {
        columns.push_back(other.arrays != nullptr ? other.arrays->GetAbstractArray(name) : nullptr);
        if (columns.back() != nullptr &&
            columns.back()->GetNumberOfComponents() != first->GetNumberOfComponents()) {
          lost.emplace_back(name);
          columns.back() = nullptr;
        }
      }
      all->AddArray(joinedColumns(first, columns, parts));
    }
  }
  return all;
}

} // namespace powercells
