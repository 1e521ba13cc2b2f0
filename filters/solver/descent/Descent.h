#pragma once

#include "solver/descent/Accelerator.h"
#include "solver/descent/InexactDescent.h"
#include "solver/descent/Newton.h"

#include <climits>
#include <optional>

namespace powercells {

/// State files hold these integers.
enum class Method { Lloyd, Accelerated, Newton };

/// One state on its way down, by one method.
template <int D>
class Descent {
public:
  /// Evaluates the state. The medium, the cost and the execution must outlive it.
  Descent(const Medium<D>& medium, const Cost& cost, State<D> start, Method method,
          const Random& random, const Execution& execution);
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;

  int size() const { return state_.size(); }
  State<D> stateWithoutMoments() const {
    return evaluator_.withTrueWeights(state_.withoutMoments());
  }
  State<D> takeState() { return evaluator_.withTrueWeights(std::move(state_)); }
  const Assessment& now() const { return now_; }
  /// The number of diagrams computed so far. Those of regions count by their share of the cells.
  int evaluations() const;

  bool hasConverged(double tolerance) const;
  /// Never raises the energy. The tolerance tells how far a step need go. It may be made of several
  /// on estimated cells, up to a number, and returns how many.
  int step(double tolerance, int mostSteps = INT_MAX);
  /// For a state that has converged. Takes a step, if the method can tell that this is a saddle.
  bool leaveSaddle();

private:
  int stepAccelerated(double tolerance, int mostSteps);

  Method method_;
  State<D> state_;
  Evaluator<D> evaluator_;
  Accelerator<D> accelerator_;
  Newton<D> newton_;
  Assessment now_;
  int stepsTaken_ = 0;

  std::optional<InexactDescent<D>> inexactDescent_;
  int estimatedEvaluations_ = 0;
};

} // namespace powercells
