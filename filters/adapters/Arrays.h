#pragma once

#include "support/Buffer.h"

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkSmartPointer.h>

namespace powercells {

/// An array whose values are not yet set.
template <typename Array>
vtkSmartPointer<Array> newArray(vtkIdType tuples, int components = 1) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(tuples * components)) {
    throw std::bad_alloc();
  }
  adviseHugePages(array->GetPointer(0), tuples * components * sizeof(*array->GetPointer(0)));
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

/// Adds to `to` the arrays of `from` whose names are not taken, with `length` tuples: some of its
/// rows, and then zeros or empty text.
void copyRows(vtkFieldData* from, const vtkIdType* rows, vtkIdType rowCount, vtkFieldData* to,
              vtkIdType length);

} // namespace powercells
