#include "adapters/input/Cloud.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/RowCopying.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

namespace powercells {

Cloud cloudOf(vtkDataArray* positions, vtkFieldData* arrays, vtkFieldData* fields) {
  auto cloud = vtkSmartPointer<vtkPolyData>::New();
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  cloud->SetPoints(points);
  for (int k = 0; k < arrays->GetNumberOfArrays(); ++k) {
    vtkAbstractArray* array = arrays->GetAbstractArray(k);
    if (array->GetNumberOfTuples() < positions->GetNumberOfTuples()) {
      throw InputError("The seeds' array \"", array->GetName() != nullptr ? array->GetName() : "",
                       "\" has ", array->GetNumberOfTuples(), " values for ",
                       positions->GetNumberOfTuples(),
                       " seeds. Correct it, or drop it with Pass Arrays.");
    }
    cloud->GetPointData()->AddArray(array);
  }
  cloud->GetFieldData()->ShallowCopy(fields);
  return cloud;
}

vtkSmartPointer<vtkFieldData> completeArraysOfCells(vtkDataSet* data) {
  auto complete = vtkSmartPointer<vtkFieldData>::New();
  for (int k = 0; k < data->GetCellData()->GetNumberOfArrays(); ++k) {
    if (vtkAbstractArray* array = data->GetCellData()->GetAbstractArray(k);
        array->GetNumberOfTuples() == data->GetNumberOfCells()) {
      complete->AddArray(array);
    }
  }
  return complete;
}

Cloud someOf(vtkDataSet* data, const std::vector<vtkIdType>& rows) {
  const auto positions = newArray<vtkDoubleArray>(count(rows), 3);
  for (int k = 0; k < count(rows); ++k) {
    data->GetPoint(rows[k], positions->GetPointer(vtkIdType{3} * k));
  }
  vtkNew<vtkFieldData> arrays;
  copyRows(data->GetPointData(), rows.data(), count(rows), arrays, count(rows));
  return cloudOf(positions, arrays, data->GetFieldData());
}

} // namespace powercells
