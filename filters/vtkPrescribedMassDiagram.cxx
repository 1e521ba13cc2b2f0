#include "vtkPrescribedMassDiagram.h"

#include "vtk/Guard.h"
#include "vtk/Upstream.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

vtkStandardNewMacro(vtkPrescribedMassDiagram);

vtkPrescribedMassDiagram::vtkPrescribedMassDiagram() : vtkPowerCellsFilter(this->Options) {
  this->vtkAlgorithm::SetNumberOfOutputPorts(3);
}

vtkTable* vtkPrescribedMassDiagram::GetHistoryOutput() {
  return vtkTable::SafeDownCast(this->GetOutputDataObject(2));
}

powercells::Diagram vtkPrescribedMassDiagram::Solve(const powercells::Context& context) {
  auto options = this->Options;
  options.FixedSeeds = powercells::inputAt(this, 3);
  return powercells::prescribedMassDiagram(this->ReadInputs(options), options, context);
}

void vtkPrescribedMassDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
