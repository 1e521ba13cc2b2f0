#pragma once

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <vector>

// Data sets as bytes, for processes of one program. VTK's own way goes through its legacy files,
// which cut ids to 32 bits and have no form for some kinds of grid.

namespace powercells {

std::vector<char> packed(vtkDataSet* data);

/// An unstructured grid with the same points, cells and arrays.
vtkSmartPointer<vtkDataSet> unpacked(const std::vector<char>& bytes);

std::vector<char> packedArrays(vtkFieldData* arrays);
vtkSmartPointer<vtkFieldData> unpackedArrays(const std::vector<char>& bytes);

} // namespace powercells
