#include "MenuDefaults.h"

#include "Proxies.h"

#include <vtkDataSetAttributes.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMProperty.h>

namespace powercells {
namespace {

/// The range of the active scalars, or null.
const double* rangeOfScalars(vtkPVDataInformation* data) {
  for (auto* arrays : {data->GetPointDataInformation(), data->GetCellDataInformation()}) {
    if (auto* scalars = arrays->GetAttributeInformation(vtkDataSetAttributes::SCALARS)) {
      return scalars->GetComponentRange(0);
    }
  }
  return nullptr;
}

} // namespace

void suitToInput(vtkSMProxy* filter) {
  if (filter->GetProperty("DensityArray") == nullptr || !inputHasShape(filter)) {
    return;
  }
  Changes changes(filter);
  vtkPVDataInformation* data = dataOfInput(filter, "Input");
  const double* range = rangeOfScalars(data);
  if (range == nullptr) {
    return;
  }
  // An image is there to be the density. A mesh's scalars are often just what it is coloured by.
  if (data->DataSetTypeIsA("vtkImageData")) {
    if (range[0] < 0 && range[1] > 0) {
      changes.set("ClampNegativeDensity", 1);
    }
  } else if (range[0] < 0 || range[1] == 0) {
    changes.set("UniformDensity", 1);
  }
}

} // namespace powercells
