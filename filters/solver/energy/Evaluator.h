#pragma once

#include "medium/Medium.h"
#include "solver/energy/Assessment.h"

namespace powercells {

/// Finds the cells of one state after another, and deals with those that are lost.
template <int D>
class Evaluator {
public:
  /// The arguments must outlive it.
  Evaluator(const Medium<D>& medium, const Cost& cost, const Random& random,
            const Execution& execution)
      : medium_(medium), wholeCost_(cost), cost_(cost.concavePart()), execution_(execution),
        random_(random), finder_(medium.newFinder()) {}

  /// With another finder. One for a part of the domain must not plant cells.
  Evaluator(const Evaluator& whole, std::unique_ptr<CellFinder<D>> part, const Execution& execution)
      : medium_(whole.medium_), wholeCost_(whole.wholeCost_), cost_(whole.cost_),
        execution_(execution), random_(0), finder_(std::move(part)) {}

  const Medium<D>& medium() const { return medium_; }
  /// Its concave part, whose tangents give the weights.
  const Cost& cost() const { return cost_; }
  const Execution& execution() const { return execution_; }
  /// It knows the state last evaluated.
  const CellFinder<D>& finder() const { return *finder_; }
  /// The number of diagrams computed so far.
  int evaluations() const { return evaluations_; }

  void evaluate(State<D>& state);

  /// Leaves the convex part of the cost to the finder, which fits the prices to it from now on. The
  /// state has been evaluated, and keeps its cells.
  void chargeConvexPart(State<D>& state);
  /// Takes those prices off the weights again, so that the state stands alone.
  State<D> withTrueWeights(State<D> state) const;

  /// Of the state last evaluated, which may since have been settled.
  FaceIntegrals<D> facesOf(State<D>& state, const FaceOptions& options);

  /// Likewise. A step to the targets then never raises the energy.
  void findCentroids(State<D>& state);
  /// Call before evaluating a state that has generators which the last one had not.
  void forgetDiagram() { finder_->forget(); }

  /// Leaves an evaluated state in which every generator lasts, and never raises the energy. Cells
  /// without mass are removed or, if there is no cost, planted again. Returns the former indices of
  /// the generators that remain.
  std::vector<int> settle(State<D>& state);

  /// Moves the generators whose cells have no mass to random places that have, with weight 0.
  /// Returns whether there were any.
  bool replant(State<D>& state);

private:
  const Medium<D>& medium_;
  const Cost& wholeCost_;
  Cost cost_;
  const Execution& execution_;
  Random random_;
  std::unique_ptr<CellFinder<D>> finder_;
  /// The state as the finder knows it, if it has lost empty cells and may yet need its centroids.
  std::optional<State<D>> unsettled_;
  int evaluations_ = 0;
};

} // namespace powercells
