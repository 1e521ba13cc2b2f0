#pragma once

#include "medium/CellFinder.h"

namespace powercells {

/// A finder that is quick and rough. It is right at the state that it was last anchored to, and
/// errs near that by a small share of how much the cells have changed.
template <int D>
class CellEstimator : public CellFinder<D> {
public:
  /// For a state with its true moments, which counts as the one last measured.
  virtual void anchor(const State<D>& state, const Execution& execution) = 0;
};

} // namespace powercells
