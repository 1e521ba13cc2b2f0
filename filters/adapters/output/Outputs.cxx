#include "adapters/output/Outputs.h"

#include "adapters/maps/CoordinateSystem.h"
#include "adapters/pipeline/ArrayAllocation.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

namespace powercells {

void Outputs::noteOptional(const std::string& name) const {
  constexpr const char* field = "OptionalArrays";
  if (cells->GetFieldData()->HasArray(field) == 0) {
    addField<vtkStringArray>(field, 0);
  }
  vtkStringArray::SafeDownCast(cells->GetFieldData()->GetAbstractArray(field))
      ->InsertNextValue(name);
}

void Outputs::keepTextOffTheMesh() const {
  vtkFieldData* fields = cells->GetFieldData();
  CoordinateSystem::writtenIn(fields).writeTo(fields, true);
  for (int k = fields->GetNumberOfArrays() - 1; k >= 0; --k) {
    if (fields->GetArray(k) == nullptr) {
      fields->RemoveArray(k);
    }
  }
}

void Outputs::addArrayBySeed(const std::string& name, const std::vector<SeedId>& seedIds,
                             const Eigen::MatrixXd& values, bool holdsColours) const {
  const auto components = static_cast<int>(values.rows());
  for (vtkFieldData* data : std::initializer_list<vtkFieldData*>{
           cells->GetCellData(), cells->GetPointData(), generators->GetPointData()}) {
    auto* ids = vtkIdTypeArray::SafeDownCast(data->GetArray("SeedId"));
    // Faces and the simplices of a triangulation belong to several seeds.
    if (ids == nullptr) {
      continue;
    }
    const vtkIdType rows = ids->GetNumberOfValues();
    auto tuples = Eigen::MatrixXd::Map(
        addArray<vtkDoubleArray>(data, name.c_str(), rows, components), components, rows);
    tuples.setZero();
    for (vtkIdType row = 0; row < rows; ++row) {
      const auto found = std::lower_bound(seedIds.begin(), seedIds.end(), ids->GetValue(row));
      if (found != seedIds.end() && *found == ids->GetValue(row)) {
        tuples.col(row) = values.col(found - seedIds.begin());
      }
    }
    if (holdsColours) {
      const Eigen::ArrayXXd rounded =
          tuples.array().isNaN().select(0, tuples.array().round().min(255));
      std::transform(rounded.data(), rounded.data() + rounded.size(),
                     addArray<vtkUnsignedCharArray>(data, name.c_str(), rows, components),
                     [](double value) { return static_cast<unsigned char>(value); });
    }
  }
}

} // namespace powercells
