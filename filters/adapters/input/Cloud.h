#pragma once

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace powercells {

/// Points with their arrays and field data, and no cells.
using Cloud = vtkSmartPointer<vtkDataSet>;

/// It shares the arrays. Throws InputError if one is too short.
Cloud cloudOf(vtkDataArray* positions, vtkFieldData* arrays, vtkFieldData* fields);

/// Those of a data set's cell arrays that have a row for each cell.
vtkSmartPointer<vtkFieldData> completeArraysOfCells(vtkDataSet* data);

/// A copy of some of a data set's points.
Cloud someOf(vtkDataSet* data, const std::vector<vtkIdType>& rows);

} // namespace powercells
