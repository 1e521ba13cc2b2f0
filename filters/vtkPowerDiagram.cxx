#include "vtkPowerDiagram.h"

#include "adapters/DiagramOutput.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkPowerDiagram);

vtkPowerDiagram::vtkPowerDiagram() {
  this->vtkPowerCellsFilter::SetCostFunction(NONE);
}

void vtkPowerDiagram::Solve(powercells::Job& job) {
  job.execution.report(0.1, "Building the diagram");
  job.problem.visit([&](auto& problem) {
    writeDiagram(problem, powercells::State(std::move(problem.seeds.generators)), job);
  });
}
