#include <vtkCentroidalPowerDiagram.h>
#include <vtkDataArray.h>
#include <vtkFieldData.h>
#include <vtkLatticeSeeds.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>

#include <cstdio>

int main() {
  vtkNew<vtkLatticeSeeds> seeds;
  vtkNew<vtkCentroidalPowerDiagram> cells;
  cells->SetInputConnection(seeds->GetOutputPort());
  cells->SetDomainMode(vtkPowerCellsFilter::BOUNDS);
  cells->SetPeriodic(1, 1, 1);
  cells->SetLambda(1e-3);
  cells->Update();
  std::printf("%.13f\n", cells->GetOutput()->GetFieldData()->GetArray("TotalEnergy")->GetTuple1(0));
}
