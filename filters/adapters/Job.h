#pragma once

#include "adapters/Memo.h"
#include "adapters/Outputs.h"
#include "adapters/Problem.h"

namespace powercells {

/// One run of a diagram filter.
struct Job {
  AnyProblem problem;
  bool wrapsCells;
  Memo& memo;
  Outputs outputs;
  Warnings& warnings;
  const Execution& execution;
};

} // namespace powercells
