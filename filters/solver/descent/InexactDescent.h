#pragma once

#include "solver/descent/Accelerator.h"

#include <memory>

namespace powercells {

/// Takes a round of steps on estimated cells for each evaluation of the true ones. Each round
/// starts from the true energy and gradient, so it has the true fixed points.
template <int D>
class InexactDescent {
public:
  /// The state is evaluated, by the evaluator. Both must outlive it.
  InexactDescent(std::unique_ptr<CellEstimator<D>> estimator, State<D>& state,
                 Evaluator<D>& evaluator);

  /// Takes the state to one of lower energy, by at most so many steps. Returns nothing, and leaves
  /// the state as it was, once the model is of no more use.
  std::optional<Assessment> step(const Assessment& before, double tolerance, int mostSteps);

  int evaluations() const { return modelEvaluator_.evaluations(); }
  int stepsTaken() const { return stepsTaken_; }

private:
  /// Goes back to the true state, and forgets the steps that led elsewhere.
  void startAfresh();
  /// Returns the gain that the estimates promise, or nothing if they have lost sight of the mass.
  std::optional<double> takeRound(const Assessment& before, double tolerance, int mostSteps);

  State<D>& state_;
  Evaluator<D>& evaluator_;
  CellEstimator<D>& estimator_;
  State<D> model_;
  Evaluator<D> modelEvaluator_;
  std::optional<Accelerator<D>> accelerator_;
  int stepsTaken_ = 0;
  /// How many steps the estimates are trusted for.
  int roundLength_;
};

} // namespace powercells
