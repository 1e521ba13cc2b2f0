#pragma once

#include "solver/energy/Evaluator.h"

#include <optional>

namespace powercells {

struct LocalOutcome {
  /// Nothing if the state was left as it was.
  std::optional<Assessment> after;
  /// The work on regions, in diagrams of the whole state.
  double evaluations = 0;
};

/// Lowers the energy of the state last evaluated, if its residual lies in a few places.
///
/// Late in a descent most cells are at rest, while here and there a defect of the pattern slips,
/// which takes dozens of steps and may set off another. Those steps are taken on the diagrams of
/// small regions. A diagram of the whole state then confirms the gain.
template <int D>
LocalOutcome relaxLocally(State<D>& state, Evaluator<D>& evaluator,
                          std::vector<double>& nominalMasses, const Assessment& before,
                          double tolerance);

} // namespace powercells
