#pragma once

#include "solver/energy/Evaluator.h"

#include <vector>

namespace powercells {

/// The cells around one that still moves, with a rim that holds them in.
struct RestlessRegion {
  /// Indices into the state, from the centre out. The rim comes last.
  std::vector<int> members;
  int rimCount = 0;
  /// The cells inside the rim stay well within this box.
  Box<2> window;

  int freeCount() const { return count(members) - rimCount; }
};

/// Its members' generators, each as its periodic copy nearest to the window.
Generators<2> generatorsOf(const RestlessRegion& region, const State<2>& state,
                           const Domain<2>& domain);

/// Regions of which no two share a cell.
using Wave = std::vector<RestlessRegion>;

/// The residual of one cell, or 0 if it has no mass.
inline double residualAt(const State<2>& state, int i, const Cost& cost, double weightOffset) {
  const CellMoments<2>& cell = state.cell(i);
  return cell.mass > 0
             ? residualOf(cell, state.generators[i].weight + cost(cell.mass).slope - weightOffset)
             : 0;
}

/// Regions around all cells whose residual is above a level. Of two that overlap, that around the
/// worse cell is in the earlier wave. None if they would hold more cells than the state. The
/// state must be the one last evaluated.
std::vector<Wave> findRegions(const State<2>& state, const Evaluator<2>& evaluator,
                              double weightOffset, double level);

} // namespace powercells
