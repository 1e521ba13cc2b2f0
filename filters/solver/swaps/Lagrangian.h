#pragma once

#include "solver/swaps/Allocation.h"

namespace powercells {

/// Which candidates to open, and by what share of its energy that may be above the best choice.
struct Choice {
  std::vector<int> candidates;
  double gap;
  /// Those that were ever open once the bids had settled. The best choice seldom needs another.
  std::vector<bool> isPromising;
};

/// Chooses as many candidates as a plan has, or the best number, beside its fixed facilities. Each
/// has a price, which is infinite if it may not be chosen.
///
/// Each lump bids for its service, and the candidates that would earn most are opened. A lump
/// raises its bid if none serves it, and lowers it if several do (Beasley 1993). That bounds the
/// energy from below, and for places in space the bound is seldom far from the best choice.
Choice chooseByRelaxation(const std::vector<Facility>& plan, const Demand& demand,
                          const PointTree& candidates, const std::vector<double>& prices,
                          bool variesCount, const Execution& execution);

} // namespace powercells
