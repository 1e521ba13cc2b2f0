#include "vtkPowerDiagram.h"

#include "adapters/output/DiagramOutput.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkPowerDiagram);

vtkPowerDiagram::vtkPowerDiagram() {
  this->vtkPowerCellsFilter::SetCostFunction(NONE);
}

void vtkPowerDiagram::Prepare(powercells::Request& /*request*/) const {}

void vtkPowerDiagram::Solve(powercells::FilterRun& run) {
  run.execution.report(0.1, "Building the diagram");
  run.problem.visit([&](auto& problem) {
    writeDiagram(problem, powercells::State(std::move(problem.seeds.generators)), run);
  });
}
