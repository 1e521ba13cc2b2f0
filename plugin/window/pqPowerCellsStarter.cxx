#include "pqPowerCellsStarter.h"

#include "FirstPicture.h"
#include "HistoryViews.h"
#include "MapBeneath.h"
#include "MenuDefaults.h"
#include "Proxies.h"

#include <pqAnimationCue.h>
#include <pqApplicationCore.h>
#include <pqObjectBuilder.h>
#include <pqPipelineSource.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <pqView.h>

#include <QTimer>

namespace {

/// Then what appears has its settings already.
bool isRestoring() {
  pqApplicationCore* core = pqApplicationCore::instance();
  const pqUndoStack* stack = core->getUndoStack();
  return core->isLoadingState() || (stack != nullptr && (stack->getInUndo() || stack->getInRedo()));
}

} // namespace

void pqPowerCellsStarter::startup() {
  using namespace powercells;
  pqApplicationCore* core = pqApplicationCore::instance();
  connect(core->getObjectBuilder(), &pqObjectBuilder::filterCreated, this,
          [](pqPipelineSource* filter) {
            if (isDiagram(filter->getProxy())) {
              suitToInput(filter->getProxy());
              new FirstPicture(filter);
            }
          });

  const auto watch = [this](pqView* view) {
    connect(view, &pqView::representationAdded, this, [view](pqRepresentation* display) {
      if (!isRestoring()) {
        chartHistory(display, view);
      }
    });
  };
  pqServerManagerModel* model = core->getServerManagerModel();
  connect(model, &pqServerManagerModel::viewAdded, this, watch);
  for (pqView* view : model->findItems<pqView*>()) {
    watch(view);
  }

  connect(model, &pqServerManagerModel::preSourceRemoved, this, [model](pqPipelineSource* filter) {
    if (isDiagram(filter->getProxy()) && !isRestoring()) {
      for (pqView* view : model->findItems<pqView*>(filter->getServer())) {
        restoreMapOf(filter->getSourceProxy(), view->getViewProxy());
      }
    }
  });

  connect(model, &pqServerManagerModel::proxyAdded, this, [](pqProxy* proxy) {
    if (auto* track = qobject_cast<pqAnimationCue*>(proxy); track != nullptr && !isRestoring()) {
      // It has neither its property nor its keyframes yet.
      QTimer::singleShot(0, track, [track] { spanIterations(track); });
    }
  });
}
