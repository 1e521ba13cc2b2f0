#include "FirstPicture.h"

#include "Colours.h"
#include "Proxies.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqObjectBuilder.h>
#include <pqPipelineSource.h>
#include <pqPropertiesPanel.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMViewProxy.h>

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

const std::vector<double> ink{0.08, 0.1, 0.2};

/// The active view is a spreadsheet after a table has been opened.
pqRenderView* renderViewOn(pqServer* server) {
  if (auto* active = qobject_cast<pqRenderView*>(pqActiveObjects::instance().activeView())) {
    return active;
  }
  pqApplicationCore* core = pqApplicationCore::instance();
  const QList<pqRenderView*> views =
      core->getServerManagerModel()->findItems<pqRenderView*>(server);
  if (!views.empty()) {
    return views.first();
  }
  pqView* view = core->getObjectBuilder()->createView(pqRenderView::renderViewType(), server);
  core->getObjectBuilder()->addToLayout(view);
  return qobject_cast<pqRenderView*>(view);
}

vtkSMPVRepresentationProxy* displayOf(pqPipelineSource* filter, int port, pqView* view) {
  return vtkSMPVRepresentationProxy::SafeDownCast(
      view->getViewProxy()->FindRepresentation(filter->getSourceProxy(), port));
}

double fieldOf(vtkSMSourceProxy* filter, const char* name) {
  return filter->GetDataInformation(0)
      ->GetArrayInformation(name, vtkDataObject::FIELD)
      ->GetComponentRange(0)[0];
}

std::string lookFor(vtkSMSourceProxy* filter) {
  const std::string type = vtkSMPropertyHelper(filter, "OutputType").GetAsString();
  return type == "Triangulation" || type == "Simplices" ? "Surface With Edges"
                                                        : "Surface With Cell Outlines";
}

void dressCells(vtkSMPVRepresentationProxy* cells, vtkSMSourceProxy* filter, vtkIdType count) {
  const bool areOutlined = lookFor(filter) != "Surface With Edges";
  Changes(cells)
      .setNumbers("EdgeColor", ink)
      .set("LineWidth", count <= 1000 && areOutlined ? 2.0 : 1.0)
      .set("Ambient", 0.15);
  // In 2D, faces are lines and have no edges.
  if (fieldOf(filter, "Dimension") == 2 &&
      vtkSMPropertyHelper(filter, "OutputType").GetAsString() == std::string("Faces")) {
    Changes(cells).setNumbers("AmbientColor", ink).setNumbers("DiffuseColor", ink);
  }
}

void dressGenerators(vtkSMPVRepresentationProxy* generators, vtkSMProxy* view, vtkIdType count) {
  if (generators->GetUsingScalarColoring()) {
    generators->SetScalarBarVisibility(view, false);
  }
  generators->SetScalarColoring("", vtkDataObject::POINT);
  Changes(generators)
      .setNumbers("AmbientColor", ink)
      .setNumbers("DiffuseColor", ink)
      .set("RenderPointsAsSpheres", 1)
      .set("PointSize", count <= 300    ? 8.0
                        : count <= 3000 ? 4.0
                                        : 2.0);
}

bool showMapBeneath(vtkSMSourceProxy* filter, vtkSMViewProxy* view) {
  const vtkSMPropertyHelper input(filter, "Input");
  auto* source = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
  const int port = static_cast<int>(input.GetOutputPort());
  auto* map = vtkSMPVRepresentationProxy::SafeDownCast(view->FindRepresentation(source, port));
  const double* bounds = filter->GetDataInformation(0)->GetBounds();
  const double area = (bounds[1] - bounds[0]) * (bounds[3] - bounds[2]);
  if (map == nullptr || !greyMap(map, view, fieldOf(filter, "TotalMass") / area)) {
    return false;
  }
  vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
  controller->Show(source, port, view);
  // ParaView draws pixels half a spacing above their plane, and that is 1 or a pixel's width.
  vtkPVDataInformation* image = source->GetDataInformation(port);
  const double width = (image->GetBounds()[1] - image->GetBounds()[0]) /
                       std::max(image->GetExtent()[1] - image->GetExtent()[0], 1);
  // ParaView 5.13 renamed the property.
  Changes(map).setNumbers(map->GetProperty("Translation") != nullptr ? "Translation" : "Position",
                          {0, 0, -std::max({1.0, width, std::sqrt(area) / 200})});
  return true;
}

} // namespace

FirstPicture::FirstPicture(pqPipelineSource* filter) : QObject(filter), filter_(filter) {
  // ParaView connected first, so it has shown the result by then, but has not yet rendered it.
  for (auto* panel : pqCoreUtilities::mainWidget()->findChildren<pqPropertiesPanel*>()) {
    connect(panel, qOverload<pqProxy*>(&pqPropertiesPanel::applied), this, [this](pqProxy* proxy) {
      if (proxy == filter_) {
        afterApply();
      }
    });
  }
}

void FirstPicture::afterApply() {
  vtkSMSourceProxy* filter = filter_->getSourceProxy();
  filter_->updatePipeline();
  if (filter->GetDataInformation(0)->GetNumberOfCells() == 0) {
    return;
  }
  const bool isFirst = view_ == nullptr;
  if (isFirst) {
    dress();
  }
  vtkSMPVRepresentationProxy* cells = displayOf(filter_, 0, view_);
  if (cells == nullptr) {
    return;
  }
  // What was chosen here follows the result, until the user chooses something else.
  if (const std::string look = lookFor(filter);
      isFirst ||
      (look != look_ && look_ == vtkSMPropertyHelper(cells, "Representation").GetAsString())) {
    look_ = look;
    cells->SetRepresentationType(look.c_str());
  }
  if (const std::string array = arrayToColourBy(filter);
      isFirst ||
      (array != array_ &&
       array_ == vtkSMPropertyHelper(cells, "ColorArrayName").GetInputArrayNameToProcess())) {
    array_ = array;
    colourCells(cells, view_->getProxy(), array.c_str());
  }
}

void FirstPicture::dress() {
  vtkSMSourceProxy* filter = filter_->getSourceProxy();
  view_ = renderViewOn(filter_->getServer());
  vtkSMViewProxy* view = view_->getViewProxy();
  const bool isAlone = view_->getNumberOfVisibleDataRepresentations() == 0;
  vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
  for (const int port : {0, 1}) {
    if (!controller->GetVisibility(filter, port, view)) {
      controller->Show(filter, port, view);
    }
  }
  if (isAlone) {
    view_->resetDisplay();
    view_->updateInteractionMode(filter_->getOutputPort(0));
  }
  pqActiveObjects::instance().setActiveView(view_);
  const vtkIdType count = filter->GetDataInformation(1)->GetNumberOfPoints();
  dressGenerators(displayOf(filter_, 1, view_), view, count);
  dressCells(displayOf(filter_, 0, view_), filter, count);
  if (showMapBeneath(filter, view)) {
    Changes(displayOf(filter_, 0, view_)).set("Opacity", 0.55);
  }
}

} // namespace powercells
