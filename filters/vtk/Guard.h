#pragma once

#include "settings/Settings.h"

#include <vtkIndent.h>

class vtkAlgorithm;
class vtkInformationVector;

namespace powercells {

struct FilterState;

/// Does the work of an algorithm's RequestData, with its progress, abort and ranks. An exception
/// becomes one error and empty outputs.
void runGuarded(vtkAlgorithm* algorithm, FilterState& state, vtkInformationVector* outputs,
                const std::function<void(Context&)>& work);

void printSettings(std::ostream& os, vtkIndent indent, const std::vector<Setting>& settings);

} // namespace powercells
