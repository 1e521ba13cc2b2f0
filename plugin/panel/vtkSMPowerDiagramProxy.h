/**
 * @class vtkSMPowerDiagramProxy
 * @brief A filter whose old state files keep their meaning.
 *
 * A state file lacks the properties that were added after it was saved. Such a property takes the
 * value of its hint InOlderStates, if it has one, and not its default.
 */

#ifndef vtkSMPowerDiagramProxy_h
#define vtkSMPowerDiagramProxy_h

#include "PowerCellsPanelModule.h"

#include <vtkSMSourceProxy.h>

class POWERCELLSPANEL_EXPORT vtkSMPowerDiagramProxy : public vtkSMSourceProxy {
public:
  static vtkSMPowerDiagramProxy* New();
  vtkTypeMacro(vtkSMPowerDiagramProxy, vtkSMSourceProxy);

  int LoadXMLState(vtkPVXMLElement* element, vtkSMProxyLocator* locator) override;

  vtkSMPowerDiagramProxy(const vtkSMPowerDiagramProxy&) = delete;
  void operator=(const vtkSMPowerDiagramProxy&) = delete;

protected:
  vtkSMPowerDiagramProxy() = default;
  ~vtkSMPowerDiagramProxy() override = default;
};

#endif
