#include "vtkPowerDiagram.h"

#include "adapters/DiagramOutput.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkPowerDiagram);

vtkPowerDiagram::vtkPowerDiagram() {
  this->vtkPowerCellsFilter::SetCostFunction(NONE);
}

void vtkPowerDiagram::Solve(powercells::AnyProblem problem, const powercells::Execution& execution,
                            vtkInformationVector* outputs) {
  execution.report(0.1, "Building the diagram");
  problem.visit([&](auto& given) {
    writeDiagram(given, powercells::State(std::move(given.seeds.generators)),
                 vtkUnstructuredGrid::GetData(outputs, 0), vtkPolyData::GetData(outputs, 1),
                 execution);
  });
}
