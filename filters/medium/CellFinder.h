#pragma once

#include "density/FaceIntegrals.h"
#include "density/points/PointFit.h"
#include "medium/RestlessRegion.h"
#include "medium/State.h"
#include "support/Jet.h"

#include <memory>

namespace powercells {

/// Measures the cells of one state after another in a Medium, and may build each on the last.
template <int D>
class CellFinder {
public:
  virtual ~CellFinder() = default;

  /// Sets the state's moments. Its ids must be among those of the last, unless that is forgotten.
  virtual void measure(State<D>& state, const Execution& execution) = 0;
  virtual void forget() = 0;
  /// The same, but the points at these places are shared as given. It is for cells whose moments
  /// cannot be added up from those of their parts; any others are measured as they are.
  virtual void measureSharing(const std::vector<PointShare<D>>& /*shares*/, State<D>& state,
                              const Execution& execution) {
    measure(state, execution);
  }

  /// From now on, a cell's weight is lowered by this function's slope at the cell's own mass. Only
  /// the finder of a medium that fits prices can do that.
  using MassCost = std::function<Jet(double mass, const Vector<D>& place)>;
  virtual void charge(const MassCost& /*convexCost*/) {}

  // The rest are about the state last measured.

  virtual int generatorCount() const = 0;
  /// How many diagrams it took.
  virtual int diagramCount() const { return 1; }
  /// Makes approximate centroids and targets true, which takes several more integrals of each cell.
  virtual void findCentroids(State<D>& /*state*/, const Execution& /*execution*/) {}
  /// What a cell's transport would be if its generator took a step. It may be called on any thread.
  virtual double transportAfter(const State<D>& state, int i, const Vector<D>& step) const {
    return state.cell(i).moments().movedBy(step).second;
  }
  virtual FaceIntegrals<D> integrateFaces(const FaceOptions& options,
                                          const Execution& execution) = 0;

  /// Raises the weights of hidden generators so that each would have a cell of about its size.
  virtual void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
                      const Execution& execution) const = 0;

  /// Regions around all restless cells, the worst first. None unless relaxing them apart would pay.
  virtual std::vector<RestlessRegion<D>> restlessRegions(const Unrest& /*unrestOf*/,
                                                         const Execution& /*execution*/) const {
    return {};
  }

  /// A finder for the cells of such a region, as its window cuts them. Null if it shows nothing.
  virtual std::unique_ptr<CellFinder> within(const Box<D>& /*window*/,
                                             const Execution& /*execution*/) const {
    return nullptr;
  }
};

/// A finder that is quick and approximate. It is right at the state that it was last anchored to,
/// and errs near that by a small share of how much the cells have changed.
template <int D>
class CellEstimator : public CellFinder<D> {
public:
  /// For a state with its true moments, which counts as the one last measured.
  virtual void anchor(const State<D>& state, const Execution& execution) = 0;
};

} // namespace powercells
