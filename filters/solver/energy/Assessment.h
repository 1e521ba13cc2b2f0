#pragma once

#include "medium/State.h"
#include "solver/energy/Cost.h"

#include <algorithm>

namespace powercells {

/// f(m), or 0 if the cell is empty and its generator is not fixed.
template <int D>
double costOf(const State<D>& state, int i, const Cost& cost) {
  const CellMoments<D>& cell = state.cell(i);
  if (cell.mass > 0) {
    return cost(cell.mass, state.generators[i].position).value;
  }
  return cell.volume > 0 || state.isFixed(i) ? cost.atZero(state.generators[i].position) : 0;
}

/// A cell's distance from a fixed point of Algorithm 1, without unit, given w + f′(m).
template <int D>
double residualOf(const State<D>& state, int i, double weightExcess) {
  const double size = state.sizeOf(i);
  return std::max(state.toTarget(i).norm() / size,
                  std::abs(weightExcess) / state.distance().costOfLength(size));
}

/// How good an evaluated state is.
struct Assessment {
  /// E = Σ f(mᵢ) + ∫ |x − xᵢ|ᵖ ρ, with the moments' other energy.
  double energy = 0;
  /// The part of that which only a search sees.
  double penalty = 0;
  double mass = 0;
  /// The rounding error to expect in the energy.
  double noise = 0;
  /// The largest of a cell with mass.
  double residual = 0;
  /// The mass-weighted mean of wᵢ + f′(mᵢ), if the diagram does not depend on that.
  double weightOffset = 0;
  /// The cells that are not empty, and the generators that have mass or are fixed.
  std::int64_t cellCount = 0;
  std::int64_t lastingCells = 0;

  double shownEnergy() const { return energy - penalty; }
};

template <int D>
Assessment assess(const State<D>& state, const Cost& cost, const Execution& execution);

} // namespace powercells
