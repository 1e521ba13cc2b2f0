#include "adapters/input/Molecules.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/SeedBox.h"

#include <vtkIntArray.h>
#include <vtkMolecule.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkVector.h>

namespace powercells {

vtkSmartPointer<vtkDataSet> atomsOf(vtkMolecule* molecule) {
  auto atoms = vtkSmartPointer<vtkPolyData>::New();
  atoms->SetPoints(molecule->GetAtomicPositionArray());
  atoms->GetPointData()->ShallowCopy(molecule->GetAtomData());
  if (molecule->HasLattice()) {
    vtkVector3d a;
    vtkVector3d b;
    vtkVector3d c;
    vtkVector3d origin;
    molecule->GetLattice(a, b, c, origin);
    Eigen::Matrix3d edges;
    edges << Point(a.GetData()), Point(b.GetData()), Point(c.GetData());
    SeedBox::spannedBy(Point(origin.GetData()), edges).writeTo(atoms->GetFieldData());
    std::fill_n(addArray<vtkIntArray>(atoms->GetFieldData(), "Periodic", 3), 3, 1);
  }
  return atoms;
}

} // namespace powercells
