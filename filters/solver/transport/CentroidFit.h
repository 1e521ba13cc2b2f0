#pragma once

#include "solver/transport/MassFit.h"

namespace powercells {

/// The diagram that best fits measured grains (Bourne, Pearce and Roper 2024). Its cells have the
/// target masses, and it makes Σ m² |centroid − seed|² least, with somewhat more weight on small
/// cells. That is a local minimum.
///
/// The history is that of the first fit of the masses, and then has a row for each gain. Its
/// residual there is the root of that sum, relative to one in which each cell misses by its own
/// size.
template <int D>
Solution<D> fitCentroids(const Medium<D>& medium, const Cost& cost, const Generators<D>& seeds,
                         const Eigen::VectorXd& targets, const FitOptions& options,
                         const Execution& execution);

/// The step from a place to a cell's centroid.
template <int D>
Vector<D> missOfCentroid(const State<D>& state, int i, const Vector<D>& place,
                         const Domain<D>& domain) {
  const Distance<D>& distance = state.distance();
  return domain.shortest(distance.stepBetween(
      place, distance.moved(state.generators[i].position, state.cell(i).toCentroid)));
}

} // namespace powercells
