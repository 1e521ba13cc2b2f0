#include "vtkLatticeSeeds.h"

#include "vtk/Conversion.h"
#include "vtk/Guard.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkLatticeSeeds);

vtkLatticeSeeds::vtkLatticeSeeds() {
  this->SetNumberOfInputPorts(0);
}

int vtkLatticeSeeds::RequestData(vtkInformation*, vtkInformationVector**,
                                 vtkInformationVector* outputs) {
  using namespace powercells;
  runGuarded(this, this->State, outputs, [&](const Context& context) {
    fill(vtkDataObject::GetData(outputs), latticeSeeds(this->Options, context));
  });
  return 1;
}

void vtkLatticeSeeds::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
