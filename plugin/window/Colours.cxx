#include "Colours.h"

#include "Proxies.h"

#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>

#include <QColor>

#include <algorithm>
#include <cmath>
#include <string_view>

namespace powercells {
namespace {

/// Values that differ by more than this factor get a logarithmic scale.
constexpr double wideRatio = 30;

void addStop(std::vector<double>& stops, double value, const QColor& colour) {
  stops.insert(stops.end(), {value, colour.redF(), colour.greenF(), colour.blueF()});
}

/// Hues a golden angle apart, so that any few cells differ.
std::vector<double> stopsForIds(const double* range) {
  const int last = static_cast<int>(std::clamp(range[1] - range[0], 1.0, 127.0));
  const double step = std::max(1.0, (range[1] - range[0]) / last);
  std::vector<double> stops;
  for (int k = 0; k <= last; ++k) {
    addStop(stops, range[0] + k * step, QColor::fromHsv(k * 137 % 360, 80 + k % 3 * 35, 245));
  }
  return stops;
}

std::vector<double> stopsForMasses(const double* range, bool isLogarithmic) {
  const double middle = isLogarithmic ? std::sqrt(range[0] * range[1]) : (range[0] + range[1]) / 2;
  std::vector<double> stops;
  addStop(stops, range[0], {125, 185, 225});
  addStop(stops, middle, {250, 245, 195});
  addStop(stops, range[1], {235, 110, 75});
  return stops;
}

vtkSMProxy* mapOf(vtkSMProxy* display) {
  return vtkSMPropertyHelper(display, "LookupTable").GetAsProxy();
}

/// By a colour map that no other display shares, so that the user's own stay as they are.
void colourApart(vtkSMPVRepresentationProxy* display, vtkSMProxy* view, const char* array,
                 int association) {
  if (display->GetUsingScalarColoring()) {
    display->SetScalarBarVisibility(view, false);
  }
  Changes(display).set("UseSeparateColorMap", 1);
  display->SetScalarColoring(array, association);
}

void setStops(vtkSMProxy* display, const std::vector<double>& stops, bool isLogarithmic) {
  Changes(mapOf(display))
      .set("ColorSpace", "RGB")
      .setNumbers("RGBPoints", stops)
      .set("UseLogScale", isLogarithmic ? 1 : 0);
}

} // namespace

const char* arrayToColourBy(vtkSMSourceProxy* filter) {
  vtkPVDataInformation* cells = filter->GetDataInformation(0);
  if (cells->GetArrayInformation("SeedId", vtkDataObject::CELL) == nullptr) {
    return "";
  }
  const double* masses =
      cells->GetArrayInformation("Mass", vtkDataObject::CELL)->GetComponentRange(0);
  // The pieces of a cell have masses of their own.
  const bool areWhole =
      cells->GetNumberOfCells() <= filter->GetDataInformation(1)->GetNumberOfPoints();
  return areWhole && masses[1] > 1.01 * masses[0] ? "Mass" : "SeedId";
}

void colourCells(vtkSMPVRepresentationProxy* display, vtkSMProxy* view, const char* array) {
  colourApart(display, view, array, vtkDataObject::CELL);
  vtkPVArrayInformation* values =
      dataOfInput(display, "Input")->GetArrayInformation(array, vtkDataObject::CELL);
  if (values == nullptr) {
    return;
  }
  const double* range = values->GetComponentRange(0);
  const bool isMass = std::string_view(array) == "Mass";
  const bool isLogarithmic = isMass && range[0] > 0 && range[1] > wideRatio * range[0];
  setStops(display, isMass ? stopsForMasses(range, isLogarithmic) : stopsForIds(range),
           isLogarithmic);
  display->SetScalarBarVisibility(view, isMass);
}

bool greyMap(vtkSMPVRepresentationProxy* display, vtkSMProxy* view, double mean) {
  vtkPVDataInformation* data = dataOfInput(display, "Input");
  const vtkSMPropertyHelper colouring(display, "ColorArrayName");
  const std::string array =
      display->GetUsingScalarColoring() ? colouring.GetInputArrayNameToProcess() : "";
  const int association = colouring.GetInputArrayAssociation();
  vtkPVArrayInformation* values = data->GetArrayInformation(array.c_str(), association);
  const int* extent = data->GetExtent();
  // Bytes are a photograph.
  if (!data->DataSetTypeIsA("vtkImageData") || extent[4] != extent[5] || values == nullptr ||
      values->GetNumberOfComponents() > 1 || values->GetDataType() == VTK_UNSIGNED_CHAR) {
    return false;
  }
  const double highest = values->GetComponentRange(0)[1];
  const bool isLogarithmic = mean > 0 && highest > wideRatio * mean;
  std::vector<double> stops;
  addStop(stops, isLogarithmic ? mean / 3 : std::min(0.0, highest - 1), Qt::white);
  addStop(stops, highest, Qt::black);
  colourApart(display, view, array.c_str(), association);
  Changes(mapOf(display)).set("AutomaticRescaleRangeMode", "Never");
  setStops(display, stops, isLogarithmic);
  return true;
}

void shareColours(vtkSMPVRepresentationProxy* display, vtkSMProxy* view) {
  if (!display->GetUsingScalarColoring()) {
    return;
  }
  const vtkSMPropertyHelper colouring(display, "ColorArrayName");
  const std::string array = colouring.GetInputArrayNameToProcess();
  display->SetScalarBarVisibility(view, false);
  Changes(display).set("UseSeparateColorMap", 0);
  display->SetScalarColoring(array.c_str(), colouring.GetInputArrayAssociation());
  display->SetScalarBarVisibility(view, true);
}

} // namespace powercells
