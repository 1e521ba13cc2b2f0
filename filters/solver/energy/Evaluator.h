#pragma once

#include "density/Density.h"
#include "medium/State.h"

namespace powercells {

/// Finds the cells of one state after another, and deals with those that are lost.
template <int D>
class Evaluator {
public:
  /// The arguments must outlive it.
  Evaluator(const Density<D>& density, const Cost& cost, const Random& random,
            const Execution& execution)
      : density_(density), cost_(cost), execution_(execution), random_(random),
        diagram_(density.domain()) {}

  /// For states in a part of another's domain. It must not plant cells.
  Evaluator(const Evaluator& whole, const Domain<D>& part, const Execution& execution)
      : density_(whole.density_), cost_(whole.cost_), execution_(execution), random_(0),
        diagram_(part) {}

  const Density<D>& density() const { return density_; }
  const Cost& cost() const { return cost_; }
  const Execution& execution() const { return execution_; }
  /// Of the state last evaluated.
  const PowerDiagram<D>& diagram() const { return diagram_; }
  /// The number of diagrams computed so far.
  int evaluations() const { return evaluations_; }

  void evaluate(State<D>& state);

  /// Of the state last evaluated, which may since have been settled.
  FaceIntegrals<D> facesOf(State<D>& state, const FaceOptions& options);

  /// Call before evaluating a state that has generators which the last one had not.
  void forgetDiagram() { diagram_.forget(); }

  /// Has this amend the moments after each evaluation.
  void setAmendment(std::function<void(State<D>&)> amend) { amend_ = std::move(amend); }

  /// Leaves an evaluated state in which every cell has mass, and never raises the energy. Cells
  /// without mass are removed or, if there is no cost, planted again. Returns the former indices of
  /// the generators that remain.
  std::vector<int> settle(State<D>& state);

  /// Moves the generators whose cells have no mass to random places that have, with weight 0.
  /// Returns whether there were any.
  bool replant(State<D>& state);

private:
  const Density<D>& density_;
  const Cost& cost_;
  const Execution& execution_;
  Random random_;
  PowerDiagram<D> diagram_;
  std::function<void(State<D>&)> amend_;
  int evaluations_ = 0;
};

} // namespace powercells
