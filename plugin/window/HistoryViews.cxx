#include "HistoryViews.h"

#include "Proxies.h"

#include <pqAnimationCue.h>
#include <pqDataRepresentation.h>
#include <pqOutputPort.h>
#include <pqView.h>
#include <vtkPVDataInformation.h>
#include <vtkSMSourceProxy.h>

namespace powercells {
namespace {

constexpr int historyPort = 2;

} // namespace

void chartHistory(pqRepresentation* display, pqView* view) {
  auto* data = qobject_cast<pqDataRepresentation*>(display);
  pqOutputPort* port = data != nullptr ? data->getOutputPortFromInput() : nullptr;
  if (port == nullptr || !isDiagram(port->getSourceProxy()) ||
      port->getPortNumber() != historyPort || view->getViewType() != "XYChartView") {
    return;
  }
  // The trace of Show has the display's properties, once it ends.
  vtkSMProxy* series = display->getProxy();
  Changes(series, Changes::Untraced)
      .set("UseIndexForXAxis", 0)
      .set("XArrayName", "Iteration")
      .setTexts("SeriesVisibility", {"Energy", "1", "Residual", "1", "Evaluations", "0",
                                     "Iteration", "0", "NumberOfCells", "0"})
      .setTexts("SeriesPlotCorner", {"Energy", "0", "Residual", "1"})
      .setTexts("SeriesColor", {"Energy", "0.1", "0.3", "0.7", "Residual", "0.9", "0.45", "0.1"});
  // Another series in the view may need its axes as they are.
  if (view->getNumberOfVisibleDataRepresentations() <= 1) {
    Changes(view->getProxy())
        .set("BottomAxisTitle", "Iteration")
        .set("LeftAxisTitle", "Energy")
        .set("RightAxisTitle", "Residual")
        .set("RightAxisLogScale", 1);
  }
}

void spanIterations(pqAnimationCue* track) {
  auto* filter = vtkSMSourceProxy::SafeDownCast(track->getAnimatedProxy());
  if (!isDiagram(filter) || track->getNumberOfKeyFrames() != 2 ||
      filter->GetProperty("ShowIteration") == nullptr ||
      track->getAnimatedProperty() != filter->GetProperty("ShowIteration")) {
    return;
  }
  const auto valueAt = [&](int key) {
    return vtkSMPropertyHelper(track->getKeyFrame(key), "KeyValues").GetAsDouble();
  };
  const vtkIdType rows = filter->GetDataInformation(historyPort)->GetNumberOfRows();
  if (rows > 0 && valueAt(0) == valueAt(1)) {
    Changes(track->getKeyFrame(0)).set("KeyValues", 0.0);
    Changes(track->getKeyFrame(1)).set("KeyValues", static_cast<double>(rows - 1));
  }
}

} // namespace powercells
