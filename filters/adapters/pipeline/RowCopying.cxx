#include "adapters/pipeline/RowCopying.h"

#include "adapters/pipeline/ArrayAllocation.h"

#include <vtkDataSetAttributes.h>

#include <algorithm>
#include <cstring>
#include <string_view>

namespace powercells {
namespace {

void copyTuples(vtkAbstractArray* source, const vtkIdType* rows, vtkIdType rowCount,
                vtkAbstractArray* copy, const Execution& execution) {
  constexpr vtkIdType runLength = 1 << 14;
  if (source->IsNumeric() == 0 || source->GetDataType() == VTK_BIT ||
      !source->HasStandardMemoryLayout()) {
    for (vtkIdType k = 0; k < rowCount; ++k) {
      if (k % runLength == 0) {
        execution.checkpoint();
      }
      copy->SetTuple(k, rows[k], source);
    }
    return;
  }
  const vtkIdType bytes = vtkIdType{source->GetNumberOfComponents()} * source->GetDataTypeSize();
  const auto* from = static_cast<const char*>(source->GetVoidPointer(0));
  auto* to = static_cast<char*>(copy->GetVoidPointer(0));
  adviseHugePages(to, rowCount * bytes);
  execution.forEach(static_cast<int>((rowCount + runLength - 1) / runLength), 1, [&](int run) {
    for (vtkIdType k = run * runLength; k < std::min(rowCount, (run + 1) * runLength); ++k) {
      std::memcpy(to + k * bytes, from + rows[k] * bytes, bytes);
    }
  });
}

} // namespace

double bytesInARowOf(vtkFieldData* arrays) {
  double bytes = 0;
  for (int k = 0; arrays != nullptr && k < arrays->GetNumberOfArrays(); ++k) {
    vtkAbstractArray* array = arrays->GetAbstractArray(k);
    bytes += array->GetNumberOfComponents() * array->GetDataTypeSize();
  }
  return bytes;
}

void copyRows(vtkFieldData* from, const vtkIdType* rows, vtkIdType rowCount, vtkFieldData* to,
              vtkIdType length, const Execution& execution) {
  for (int k = 0; k < from->GetNumberOfArrays(); ++k) {
    vtkAbstractArray* source = from->GetAbstractArray(k);
    const char* name = source->GetName();
    // The flags of ghost points would mean something else on cells.
    if (name == nullptr || to->HasArray(name) != 0 ||
        std::string_view(name) == vtkDataSetAttributes::GhostArrayName()) {
      continue;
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
    copyTuples(source, rows, rowCount, copy, execution);
    to->AddArray(copy);
  }
}

} // namespace powercells
