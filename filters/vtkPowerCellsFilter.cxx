#include "vtkPowerCellsFilter.h"

#include "vtk/Upstream.h"

vtkPowerCellsFilter::vtkPowerCellsFilter(powercells::DiagramOptions& options) : Options(options) {
  this->SetNumberOfInputPorts(6);
}

bool vtkPowerCellsFilter::InputHasShape() {
  try {
    return powercells::hasShape(powercells::inputAt(this, 0).value());
  } catch (const std::exception&) {
    // Running the filter reports what is wrong.
    return false;
  }
}

powercells::Input vtkPowerCellsFilter::ReadInputs(powercells::DiagramOptions& options) {
  options.DensityArray = this->ChosenArray(0);
  options.SiteArray = this->ChosenArray(1);
  options.FrictionArray = this->ChosenArray(2);
  options.Friction = powercells::inputAt(this, 5);
  options.Seeds = powercells::inputAt(this, 1);
  options.Domain = powercells::inputAt(this, 2);
  return *powercells::inputAt(this, 0);
}
