#pragma once

#include "solver/Solver.h"

class vtkFieldData;
class vtkTable;

namespace powercells {

void writeHistory(const std::vector<HistoryRow>& history, vtkTable* table);

/// Adds the fields that say how a solver ended.
void writeOutcome(const std::vector<HistoryRow>& history, bool converged, vtkFieldData* fields);

} // namespace powercells
