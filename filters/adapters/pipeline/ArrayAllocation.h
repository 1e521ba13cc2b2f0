#pragma once

#include "support/Buffer.h"

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkSmartPointer.h>

#include <cstdint>
#include <cstdlib>

namespace powercells {

// Debian's VTK ends the process when it cannot allocate an array, so it is not left to try.

/// Throws std::bad_alloc unless so many bytes can be had.
void* allocated(std::size_t bytes);

/// For where VTK must allocate by itself.
inline void checkRoomFor(std::size_t bytes) {
  std::free(allocated(bytes));
}

/// An array whose values are not yet set.
template <typename Array>
vtkSmartPointer<Array> newArray(vtkIdType tuples, int components = 1) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfComponents(components);
  const vtkIdType size = tuples * components;
  if constexpr (std::is_base_of_v<vtkDataArray, Array>) {
    using Value = typename Array::ValueType;
    array->SetArray(static_cast<Value*>(allocated(size * sizeof(Value))), size, 0);
    adviseHugePages(array->GetPointer(0), size * sizeof(Value));
  } else {
    array->SetNumberOfValues(size);
  }
  return array;
}

/// Adds an array, and returns its values to be set.
template <typename Array>
auto* addArray(vtkFieldData* data, const char* name, vtkIdType tuples, int components = 1) {
  const auto array = newArray<Array>(tuples, components);
  array->SetName(name);
  data->AddArray(array);
  return array->GetPointer(0);
}

/// Adds an array of one value.
template <typename Array, typename Value>
void addValue(vtkFieldData* data, const char* name, const Value& value) {
  *addArray<Array>(data, name, 1) = value;
}

/// Adds an array of counts, as `int` unless one is too large for that.
void addCounts(vtkFieldData* data, const char* name, const std::vector<std::int64_t>& counts);

} // namespace powercells
