#include "vtkPowerDiagram.h"

#include "adapters/output/DiagramOutput.h"
#include "adapters/pipeline/Guard.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkPowerDiagram);

vtkPowerDiagram::vtkPowerDiagram() {
  this->vtkPowerCellsFilter::SetCostFunction(NONE);
}

void vtkPowerDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "OutputType: " << this->OutputType << "\n";
}

void vtkPowerDiagram::Prepare(powercells::Request& /*request*/) const {
  powercells::checkRange("Output Type", this->OutputType, CELLS, TRIANGULATION);
}

void vtkPowerDiagram::Solve(powercells::FilterRun& run) {
  run.execution.report(0.1, "Building the diagram");
  run.problem.visit([&](auto& problem) {
    writeDiagram(problem, powercells::State(std::move(problem.seeds.generators)), run,
                 static_cast<powercells::OutputType>(this->OutputType));
  });
}
