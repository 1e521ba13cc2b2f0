#include "vtkCentroidalPowerDiagram.h"

#include "vtk/Guard.h"
#include "vtk/Upstream.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

vtkStandardNewMacro(vtkCentroidalPowerDiagram);

vtkCentroidalPowerDiagram::vtkCentroidalPowerDiagram() : vtkPowerCellsFilter(this->Options) {
  this->vtkAlgorithm::SetNumberOfOutputPorts(3);
}

vtkTable* vtkCentroidalPowerDiagram::GetHistoryOutput() {
  return vtkTable::SafeDownCast(this->GetOutputDataObject(2));
}

powercells::Diagram vtkCentroidalPowerDiagram::Solve(const powercells::Context& context) {
  auto options = this->Options;
  options.FixedSeeds = powercells::inputAt(this, 3);
  options.Candidates = powercells::inputAt(this, 4);
  return powercells::centroidalPowerDiagram(this->ReadInputs(options), options, context);
}

void vtkCentroidalPowerDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
