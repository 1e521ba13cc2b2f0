#include "adapters/input/values/DensityArray.h"

#include "adapters/maps/CoordinateSystem.h"
#include "support/Error.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

namespace powercells {
namespace {

vtkDataSetAttributes* attributesOf(vtkDataSet* data, bool isPointData) {
  return data->GetAttributes(isPointData ? vtkDataObject::POINT : vtkDataObject::CELL);
}

/// Readers may put their mask of hidden cells, or the numbers of parts, first, or even make it the
/// active scalars.
bool holdsValues(vtkDataArray* array) {
  const std::string name = array != nullptr && array->GetName() != nullptr ? array->GetName() : "";
  return array != nullptr && name != vtkDataSetAttributes::GhostArrayName() &&
         name != "vtkValidPointMask" && name != "STLSolidLabeling";
}

DensityArray arrayIn(vtkDataSet* data, vtkDataArray* values, bool isPointData, int component = -1) {
  const bool isMap = CoordinateSystem::writtenIn(data->GetFieldData()).isKnown();
  return {data, values, isPointData, component, isMap ? nullptr : values->GetLookupTable()};
}

} // namespace

std::optional<DensityArray> activeScalarsOf(vtkDataSet* data) {
  for (const bool isPointData : {true, false}) {
    if (vtkDataArray* scalars = attributesOf(data, isPointData)->GetScalars();
        holdsValues(scalars)) {
      return arrayIn(data, scalars, isPointData);
    }
  }
  return std::nullopt;
}

std::optional<DensityArray> defaultArrayOf(vtkDataSet* data) {
  if (const std::optional<DensityArray> scalars = activeScalarsOf(data)) {
    return scalars;
  }
  for (const bool isPointData : {true, false}) {
    vtkDataSetAttributes* attributes = attributesOf(data, isPointData);
    for (int k = 0; k < attributes->GetNumberOfArrays(); ++k) {
      if (holdsValues(attributes->GetArray(k))) {
        return arrayIn(data, attributes->GetArray(k), isPointData);
      }
    }
  }
  return std::nullopt;
}

std::string DensityArray::title() const {
  return values->GetName() != nullptr ? text('"', values->GetName(), '"') : "(unnamed)";
}

bool DensityArray::holdsColours() const {
  const int components = values->GetNumberOfComponents();
  return values->GetDataType() == VTK_UNSIGNED_CHAR &&
         (components == 3 || components == 4 || (components == 1 && palette != nullptr));
}

int DensityArray::componentCount() const {
  return std::max(values->GetNumberOfComponents(), holdsColours() ? 3 : 1);
}

std::optional<DensityArray> findDensityArray(vtkDataSet* data, const DensitySettings& settings) {
  if (settings.arrayName.empty()) {
    return defaultArrayOf(data);
  }
  for (const bool isPointData : {true, false}) {
    const int other = isPointData ? vtkDataObject::FIELD_ASSOCIATION_CELLS
                                  : vtkDataObject::FIELD_ASSOCIATION_POINTS;
    vtkDataArray* values = attributesOf(data, isPointData)->GetArray(settings.arrayName.c_str());
    if (values != nullptr && settings.association != other) {
      return arrayIn(data, values, isPointData, settings.component);
    }
  }
  const int association = settings.association;
  throw InputError("The input has no numeric ",
                   association == vtkDataObject::FIELD_ASSOCIATION_CELLS    ? "cell "
                   : association == vtkDataObject::FIELD_ASSOCIATION_POINTS ? "point "
                                                                            : "",
                   "array \"", settings.arrayName, "\". Choose another ", settings.property, '.');
}

std::optional<ArrayChoice> choiceAmong(const std::vector<std::optional<DensityArray>>& arrays,
                                       const Ranks& ranks) {
  // A line for each block: where its array is, and its title.
  std::string lines;
  for (const std::optional<DensityArray>& array : arrays) {
    lines += array ? text(array->isPointData ? 'P' : 'C', array->title(), '\0') : text('-', '\0');
  }
  const std::vector<char> all = ranks.gather(std::vector<char>(lines.begin(), lines.end()));
  const std::string first = all.empty() ? "-" : all.data();
  for (std::size_t at = 0; at < all.size(); at += first.size() + 1) {
    if (first != &all[at]) {
      throw InputError("The blocks of the input differ in their active scalars. Choose a Density "
                       "Array that all have, or turn on Uniform Density.");
    }
  }
  return first == "-" ? std::nullopt : std::optional(ArrayChoice{first[0] == 'P', first.substr(1)});
}

} // namespace powercells
