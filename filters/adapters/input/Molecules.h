#pragma once

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

class vtkMolecule;

namespace powercells {

/// Points with the atoms' arrays, and with the molecule's lattice as their box.
vtkSmartPointer<vtkDataSet> atomsOf(vtkMolecule* molecule);

} // namespace powercells
