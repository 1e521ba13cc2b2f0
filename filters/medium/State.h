#pragma once

#include "density/CellMoments.h"
#include "diagram/Generators.h"
#include "solver/energy/Cost.h"
#include "support/Execution.h"

#include <algorithm>
#include <vector>

namespace powercells {

/// Generators, and the cells that they have once evaluated.
template <int D>
struct State {
  Generators<D> generators;
  /// Which seed each generator began as. They rise.
  std::vector<int> seedIds;
  /// The number of ids given out so far.
  int idCount = 0;
  DiagramMoments<D> moments;

  State() = default;
  explicit State(Generators<D> seeds);

  int size() const { return count(generators); }
  const CellMoments<D>& cell(int i) const { return moments.cells[i]; }
  /// The number of cells that are not empty.
  int cellCount() const;
  std::vector<int> indicesWithMass(const Execution& execution) const {
    return indicesWith(&CellMoments<D>::mass, execution);
  }
  std::vector<int> indicesWithVolume(const Execution& execution) const {
    return indicesWith(&CellMoments<D>::volume, execution);
  }

  /// Adds a generator with a new id. The state must then be evaluated afresh.
  void add(const Generator<D>& generator) {
    generators.push_back(generator);
    seedIds.push_back(idCount++);
  }

  /// Keeps the generators at these rising indices, with their cells.
  void keep(const std::vector<int>& indices);

private:
  std::vector<int> indicesWith(double CellMoments<D>::*quantity, const Execution& execution) const;
};

/// Keeps the items at these rising indices.
template <typename Item>
void keepOnly(std::vector<Item>& items, const std::vector<int>& indices) {
  if (indices.size() == items.size()) {
    return;
  }
  for (int k = 0; k < count(indices); ++k) {
    items[k] = items[indices[k]];
  }
  items.resize(indices.size());
}

/// f(m), or 0 if the cell is empty.
template <int D>
double costOf(const CellMoments<D>& cell, const Cost& cost) {
  return cell.mass > 0 ? cost(cell.mass).value : cell.volume > 0 ? cost.atZero() : 0;
}

/// A cell's distance from a fixed point of Algorithm 1, without unit, given w + f′(m).
template <int D>
double residualOf(const CellMoments<D>& cell, double weightExcess) {
  const double size = cell.size();
  return std::max(cell.toCentroid.norm() / size, std::abs(weightExcess) / (size * size));
}

/// How good an evaluated state is.
struct Assessment {
  /// E = Σ f(mᵢ) + ∫ |x − xᵢ|² ρ
  double energy = 0;
  double mass = 0;
  /// The rounding error to expect in the energy.
  double noise = 0;
  /// The largest of a cell with mass.
  double residual = 0;
  /// The mass-weighted mean of wᵢ + f′(mᵢ), which the diagram does not depend on.
  double weightOffset = 0;
  /// The cells that are not empty, and those of them that have mass.
  int cellCount = 0;
  int cellsWithMass = 0;
};

template <int D>
Assessment assess(const State<D>& state, const Cost& cost, const Execution& execution);

} // namespace powercells
