#pragma once

#include "solver/swaps/Subproblem.h"

namespace powercells {

/// How hard a search by swaps tries.
struct Effort {
  /// The most distances to compare, as Subproblem counts them.
  double work;
  /// How often each facility is tried in vain before it is left alone.
  int tries;
  /// The swaps within each subproblem.
  int innerSwaps;
  /// The most facilities of a subproblem, which needs room for one more.
  int size;
  /// The share of a mean cell's transport below which a gain does not count.
  double tolerance;
  /// Those that come first, for a plan that is far from rest.
  int lloydSteps = 0;
};

/// Lowers the energy of a plan on lumps. Subproblems propose to move their facilities, or to have
/// one more or one fewer. Those of a round that change different cells are taken together, and
/// unless the number may vary, one more somewhere goes with one fewer elsewhere.
///
/// If there are candidates, the facilities that are not fixed stand on them, and any that is taken
/// by a fixed one is marked. It returns the same slots, and any new ones after those.
std::vector<Facility> improvedBySwaps(std::vector<Facility> facilities, const Demand& demand,
                                      const std::vector<Vector<3>>& candidates,
                                      std::vector<bool> isTaken, const Charge& charge,
                                      bool variesCount, const Effort& effort, const Random& random,
                                      const Execution& execution);

} // namespace powercells
