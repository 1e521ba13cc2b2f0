#include "vtkSMPowerDiagramProxy.h"

#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSmartPointer.h>

vtkStandardNewMacro(vtkSMPowerDiagramProxy);

int vtkSMPowerDiagramProxy::LoadXMLState(vtkPVXMLElement* element, vtkSMProxyLocator* locator) {
  // The file then overwrites those that it has.
  const auto next = vtk::TakeSmartPointer(this->NewPropertyIterator());
  for (next->Begin(); next->IsAtEnd() == 0; next->Next()) {
    vtkPVXMLElement* hints = next->GetProperty()->GetHints();
    vtkPVXMLElement* older =
        hints != nullptr ? hints->FindNestedElementByName("InOlderStates") : nullptr;
    if (int value = 0; older != nullptr && older->GetScalarAttribute("value", &value) != 0) {
      vtkSMPropertyHelper(next->GetProperty()).Set(value);
    }
  }
  return this->Superclass::LoadXMLState(element, locator);
}
