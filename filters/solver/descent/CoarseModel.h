#pragma once

#include "solver/descent/Accelerator.h"

#include <memory>

namespace powercells {

/// Takes many steps in a coarse medium for each evaluation of the true one.
///
/// Each cell carries with it the difference between its true and its coarse moments where it was
/// last evaluated. There the model has the true energy and gradient, so it has the true fixed
/// points (defect correction).
template <int D>
class CoarseModel {
public:
  /// The state is evaluated, by the evaluator. Both must outlive it.
  CoarseModel(std::unique_ptr<Medium<D>> coarse, State<D>& state, Evaluator<D>& evaluator);

  /// Takes the state to one of lower energy. Returns nothing, and leaves the state as it was, once
  /// the model is of no more use.
  std::optional<Assessment> step(const Assessment& before, double tolerance);

  int evaluations() const { return modelEvaluator_.evaluations(); }

private:
  /// The moments that a cell lacks, about a fixed point.
  struct Defect {
    Vector<D> about = Vector<D>::Zero();
    Moments<D> moments;
  };

  void measureDefects();
  void amend(State<D>& model) const;

  State<D>& state_;
  Evaluator<D>& evaluator_;
  std::unique_ptr<Medium<D>> coarse_;
  State<D> model_;
  Evaluator<D> modelEvaluator_;
  Accelerator<D> accelerator_;
  /// By seed.
  std::vector<Defect> defects_;
};

} // namespace powercells
