#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Execution.h"

class vtkAlgorithm;
class vtkInformationVector;

namespace powercells {

/// Does the work of an algorithm's RequestData, with its progress and abort. An exception becomes
/// one error and empty outputs. `wasAborted` is the algorithm's to keep until the next call.
void runGuarded(vtkAlgorithm* algorithm, int threads, bool& wasAborted,
                vtkInformationVector* outputs,
                const std::function<void(const Execution&, Warnings&)>& work);

/// Throws InputError, which uses the property's label, unless the value is in the range.
void checkRange(const char* label, double value, double lowest, double highest);

} // namespace powercells
