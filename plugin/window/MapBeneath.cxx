#include "MapBeneath.h"

#include "Colours.h"
#include "Proxies.h"

#include <vtkDataObject.h>
#include <vtkMath.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMViewProxy.h>

#include <algorithm>
#include <cmath>
#include <pqApplicationCore.h>
#include <pqProxy.h>
#include <pqServerManagerModel.h>

namespace powercells {
namespace {

/// As an annotation of the map's display, it lasts through Undo and in a state file.
constexpr const char* mark = "PowerCells.LiesBeneath";

vtkSMPVRepresentationProxy* displayOfInput(vtkSMSourceProxy* filter, vtkSMViewProxy* view) {
  const vtkSMPropertyHelper input(filter, "Input");
  return vtkSMPVRepresentationProxy::SafeDownCast(view->FindRepresentation(
      vtkSMSourceProxy::SafeDownCast(input.GetAsProxy()), static_cast<int>(input.GetOutputPort())));
}

bool isInUse(vtkSMProxy* proxy) {
  return pqApplicationCore::instance()->getServerManagerModel()->findItem<pqProxy*>(proxy) !=
         nullptr;
}

/// ParaView 5.13 renamed the property.
void setHeight(vtkSMProxy* display, double height) {
  Changes(display).setNumbers(
      display->GetProperty("Translation") != nullptr ? "Translation" : "Position", {0, 0, height});
}

/// Roughly, and in the map's own unit.
double meanValueOf(vtkSMSourceProxy* filter) {
  vtkPVDataInformation* map = dataOfInput(filter, "Input");
  const double* bounds = map->GetBounds();
  double size = (bounds[1] - bounds[0]) * (bounds[3] - bounds[2]);
  if (vtkSMPropertyHelper(filter, "ValuesAreTotals").GetAsInt() != 0) {
    size = static_cast<double>(map->GetNumberOfCells());
  } else if (fieldOf(filter, "Geographic") != 0) {
    constexpr double kmPerDegree = 111.2;
    size *= kmPerDegree * kmPerDegree *
            std::cos(vtkMath::RadiansFromDegrees((bounds[2] + bounds[3]) / 2));
  }
  return fieldOf(filter, "TotalMass") / size;
}

} // namespace

bool showMapBeneath(vtkSMSourceProxy* filter, vtkSMViewProxy* view) {
  vtkSMPVRepresentationProxy* map = displayOfInput(filter, view);
  if (map == nullptr || filter->GetProperty("DensityArray") == nullptr ||
      !greyMap(map, view, meanValueOf(filter))) {
    return false;
  }
  map->SetAnnotation(mark, "1");
  const vtkSMPropertyHelper input(filter, "Input");
  vtkNew<vtkSMParaViewPipelineControllerWithRendering>()->Show(
      vtkSMSourceProxy::SafeDownCast(input.GetAsProxy()), static_cast<int>(input.GetOutputPort()),
      view);
  // ParaView draws pixels half a spacing above their plane, and that is 1 or a pixel's width.
  vtkPVDataInformation* image = dataOfInput(filter, "Input");
  const double width = image->GetBounds()[1] - image->GetBounds()[0];
  const int columns = std::clamp(image->GetExtent()[1] - image->GetExtent()[0], 1, 200);
  setHeight(map, -std::max(1.0, width / columns));
  setHeight(view->FindRepresentation(filter, 1), width / 200);
  return true;
}

void restoreMapOf(vtkSMSourceProxy* filter, vtkSMViewProxy* view) {
  vtkSMPVRepresentationProxy* map = displayOfInput(filter, view);
  // A session that ends lets go of its displays first.
  if (map == nullptr || !map->HasAnnotation(mark) || !isInUse(map)) {
    return;
  }
  vtkSMProxy* source = vtkSMPropertyHelper(filter, "Input").GetAsProxy();
  for (unsigned int k = 0; k < source->GetNumberOfConsumers(); ++k) {
    if (vtkSMProxy* other = source->GetConsumerProxy(k);
        other != filter && isDiagram(other) && isInUse(other)) {
      return;
    }
  }
  map->RemoveAnnotation(mark);
  setHeight(map, 0);
  shareColours(map, view);
}

} // namespace powercells
