#include "vtkCentroidalPowerDiagram.h"

#include "adapters/DiagramOutput.h"
#include "adapters/HistoryOutput.h"
#include "solver/Solver.h"
#include "support/Error.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkTable.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkCentroidalPowerDiagram);

vtkCentroidalPowerDiagram::vtkCentroidalPowerDiagram() {
  this->vtkAlgorithm::SetNumberOfOutputPorts(3);
}

vtkTable* vtkCentroidalPowerDiagram::GetHistoryOutput() {
  return vtkTable::SafeDownCast(this->GetOutputDataObject(2));
}

void vtkCentroidalPowerDiagram::Solve(powercells::AnyProblem problem,
                                      const powercells::Execution& execution,
                                      vtkInformationVector* outputs) {
  using powercells::InputError;
  if (this->Method != LLOYD && this->Method != ACCELERATED) {
    throw InputError("Method is ", this->Method, ". Choose Lloyd or Accelerated.");
  }
  if (this->MaximumIterations < 0) {
    throw InputError("Maximum Iterations is ", this->MaximumIterations, ". Give 0 or more.");
  }
  if (!(this->Tolerance >= 0 && std::isfinite(this->Tolerance))) {
    throw InputError("Tolerance is ", this->Tolerance, ". Give a finite number, 0 or more.");
  }

  vtkUnstructuredGrid* cells = vtkUnstructuredGrid::GetData(outputs, 0);
  vtkPolyData* generators = vtkPolyData::GetData(outputs, 1);
  problem.visit([&](auto& given) {
    const powercells::SolverOptions options{static_cast<powercells::Method>(this->Method),
                                            this->MaximumIterations, this->Tolerance, given.random};
    auto solution = minimiseEnergy(*given.density, given.cost, std::move(given.seeds.generators),
                                   options, execution);

    writeDiagram(given, std::move(solution.state), cells, generators, execution);
    writeOutcome(solution.history, solution.converged, cells->GetFieldData());
    writeOutcome(solution.history, solution.converged, generators->GetFieldData());
    writeHistory(solution.history, vtkTable::GetData(outputs, 2));
  });
}

void vtkCentroidalPowerDiagram::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Method: " << this->Method << "\n"
     << indent << "MaximumIterations: " << this->MaximumIterations << "\n"
     << indent << "Tolerance: " << this->Tolerance << "\n";
}
