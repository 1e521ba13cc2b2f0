#include "vtkPowerDiagram.h"

#include "adapters/output/DiagramOutput.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkPowerDiagram);

vtkPowerDiagram::vtkPowerDiagram() {
  this->vtkPowerCellsFilter::SetCostFunction(NONE);
}

void vtkPowerDiagram::Prepare(powercells::Request& request) const {
  request.mayDivideSeeds = true;
}

void vtkPowerDiagram::Solve(powercells::FilterRun& run) {
  run.execution.report(0.1, "Building the diagram");
  run.problem.visit([&](auto& problem) {
    powercells::State state(std::move(problem.seeds.generators));
    state.takeIds(std::move(problem.seeds.ids), run.execution.owners());
    writeDiagram(problem, std::move(state), run);
  });
}
