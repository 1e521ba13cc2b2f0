#include "FirstPicture.h"

#include "Colours.h"
#include "MapBeneath.h"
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
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMViewProxy.h>

#include <QTimer>

#include <pqUndoStack.h>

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

/// The editor of colour maps echoes our changes from its timers, some turns of the event loop
/// later. Outside the set, that would be a step that undoes nothing.
void endUndoSetAfter(int turns) {
  QTimer::singleShot(10, pqApplicationCore::instance(),
                     [turns] { turns > 1 ? endUndoSetAfter(turns - 1) : END_UNDO_SET(); });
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
  BEGIN_UNDO_SET("Apply");
  endUndoSetAfter(4);
  // Undo removes the displays that were dressed, and Redo gives them their numbers back.
  vtkSMPVRepresentationProxy* cells = view_ != nullptr ? displayOf(filter_, 0, view_) : nullptr;
  const bool isFirst = cells == nullptr || cells->GetGlobalID() != dressed_;
  if (isFirst) {
    dress();
    cells = displayOf(filter_, 0, view_);
    dressed_ = cells->GetGlobalID();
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
  // Fitted generators may lie far from their cells.
  if (filter->GetProperty("LabelArray") != nullptr) {
    controller->Hide(filter, 1, view);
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
