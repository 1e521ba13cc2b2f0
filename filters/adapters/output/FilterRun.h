#pragma once

#include "adapters/input/Problem.h"
#include "adapters/output/Outputs.h"
#include "adapters/pipeline/Memo.h"

namespace powercells {

/// One run of a diagram filter.
struct FilterRun {
  AnyProblem problem;
  OutputType outputType;
  bool wrapsCells;
  Memo& memo;
  Outputs outputs;
  Warnings& warnings;
  const Execution& execution;
  double leastFaceArea = 0;
};

} // namespace powercells
