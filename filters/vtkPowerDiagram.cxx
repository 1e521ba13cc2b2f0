#include "vtkPowerDiagram.h"

#include "vtk/Guard.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPowerDiagram);

vtkPowerDiagram::vtkPowerDiagram() : vtkPowerCellsFilter(this->Options) {}

powercells::Diagram vtkPowerDiagram::Solve(const powercells::Context& context) {
  auto options = this->Options;
  return powercells::powerDiagram(this->ReadInputs(options), options, context);
}

void vtkPowerDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
