#include "adapters/HistoryOutput.h"

#include "adapters/Arrays.h"

#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

namespace powercells {

void writeHistory(const std::vector<HistoryRow>& history, vtkTable* table) {
  vtkFieldData* columns = table->GetRowData();
  const int rows = count(history);
  int* iteration = addArray<vtkIntArray>(columns, "Iteration", rows);
  double* energy = addArray<vtkDoubleArray>(columns, "Energy", rows);
  int* cellCount = addArray<vtkIntArray>(columns, "NumberOfCells", rows);
  double* residual = addArray<vtkDoubleArray>(columns, "Residual", rows);
  int* evaluations = addArray<vtkIntArray>(columns, "Evaluations", rows);
  for (int row = 0; row < rows; ++row) {
    iteration[row] = row;
    energy[row] = history[row].energy;
    cellCount[row] = history[row].cellCount;
    residual[row] = history[row].residual;
    evaluations[row] = history[row].evaluations;
  }
}

void writeOutcome(const std::vector<HistoryRow>& history, bool converged, vtkFieldData* fields) {
  addValue<vtkIntArray>(fields, "Iterations", count(history) - 1);
  addValue<vtkDoubleArray>(fields, "Residual", history.back().residual);
  addValue<vtkIntArray>(fields, "Converged", converged ? 1 : 0);
  addValue<vtkStringArray>(fields, "StopReason",
                           converged ? "Converged: Residual is within Tolerance"
                                     : "Stopped at MaximumIterations");
}

} // namespace powercells
