#include "vtkFittedPowerDiagram.h"

#include "vtk/Guard.h"
#include "vtk/Upstream.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFittedPowerDiagram);

powercells::Diagram vtkFittedPowerDiagram::Solve(const powercells::Context& context) {
  this->Options.LabelArray = this->ChosenArray(0);
  return powercells::fittedPowerDiagram(*powercells::inputAt(this, 0), this->Options, context);
}

void vtkFittedPowerDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
