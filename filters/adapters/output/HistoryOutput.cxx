#include "adapters/output/HistoryOutput.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "support/Vector.h"

#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

namespace powercells {

void writeHistory(const History& history, const Outcome& outcome, const FilterRun& run) {
  const Outputs& outputs = run.outputs;
  vtkFieldData* columns = outputs.history->GetRowData();
  const int rows = run.execution.ranks().own() == 0 ? count(history) : 0;
  int* iteration = addArray<vtkIntArray>(columns, "Iteration", rows);
  double* energy = addArray<vtkDoubleArray>(columns, "Energy", rows);
  std::vector<std::int64_t> cellCounts(rows);
  std::transform(history.begin(), history.begin() + rows, cellCounts.begin(),
                 [](const HistoryRow& row) { return row.cellCount; });
  addCounts(columns, "NumberOfCells", cellCounts);
  double* residual = addArray<vtkDoubleArray>(columns, "Residual", rows);
  vtkIdType* evaluations = addArray<vtkIdTypeArray>(columns, "Evaluations", rows);
  for (int row = 0; row < rows; ++row) {
    iteration[row] = row;
    energy[row] = history[row].energy;
    residual[row] = history[row].residual;
    evaluations[row] = history[row].evaluations;
  }
  *outputs.addField<vtkIntArray>("Iterations") = outcome.row;
  *outputs.addField<vtkDoubleArray>("Residual") = history[outcome.row].residual;
  *outputs.addField<vtkIntArray>("Converged") = outcome.converged ? 1 : 0;
  *outputs.addField<vtkStringArray>("StopReason") = outcome.stopReason;
}

} // namespace powercells
