#include "adapters/input/DensityArray.h"

#include "support/Error.h"

#include <vtkDataArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>

namespace powercells {
namespace {

vtkDataSetAttributes* attributesOf(vtkImageData* image, bool isPointData) {
  return image->GetAttributes(isPointData ? vtkDataObject::POINT : vtkDataObject::CELL);
}

/// Readers may put their mask of hidden cells first, or even make it the active scalars.
bool holdsValues(vtkDataArray* array) {
  const std::string name = array != nullptr && array->GetName() != nullptr ? array->GetName() : "";
  return array != nullptr && name != vtkDataSetAttributes::GhostArrayName() &&
         name != "vtkValidPointMask";
}

std::optional<DensityArray> defaultArrayOf(vtkImageData* image) {
  for (const bool isPointData : {true, false}) {
    if (vtkDataArray* scalars = attributesOf(image, isPointData)->GetScalars();
        holdsValues(scalars)) {
      return DensityArray{image, scalars, isPointData};
    }
  }
  for (const bool isPointData : {true, false}) {
    vtkDataSetAttributes* attributes = attributesOf(image, isPointData);
    for (int k = 0; k < attributes->GetNumberOfArrays(); ++k) {
      if (holdsValues(attributes->GetArray(k))) {
        return DensityArray{image, attributes->GetArray(k), isPointData};
      }
    }
  }
  return std::nullopt;
}

} // namespace

std::string DensityArray::title() const {
  return values->GetName() != nullptr ? text('"', values->GetName(), '"') : "(unnamed)";
}

std::optional<DensityArray> findDensityArray(vtkImageData* image, const DensitySettings& settings) {
  if (settings.arrayName.empty()) {
    return defaultArrayOf(image);
  }
  for (const bool isPointData : {true, false}) {
    const int other = isPointData ? vtkDataObject::FIELD_ASSOCIATION_CELLS
                                  : vtkDataObject::FIELD_ASSOCIATION_POINTS;
    vtkDataArray* values = attributesOf(image, isPointData)->GetArray(settings.arrayName.c_str());
    if (values != nullptr && settings.association != other) {
      return DensityArray{image, values, isPointData};
    }
  }
  throw InputError("The input has no numeric ",
                   settings.association == vtkDataObject::FIELD_ASSOCIATION_CELLS ? "cell"
                                                                                  : "point",
                   " array \"", settings.arrayName, "\". Choose another Density Array.");
}

} // namespace powercells
