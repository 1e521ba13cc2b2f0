#include "solver/descent/Descent.h"

#include "solver/descent/Lloyd.h"

#include <cassert>

namespace powercells {

template <int D>
Descent<D>::Descent(const Medium<D>& medium, const Cost& cost, State<D> start, Method method,
                    const Random& random, const Execution& execution)
    // Generators that jump from one candidate or kink to another have no slopes to follow.
    : method_(medium.confinement().list() != nullptr || !medium.traits().isSmooth ? Method::Lloyd
                                                                                  : method),
      state_(std::move(start)), evaluator_(medium, cost, random, execution),
      accelerator_(state_, evaluator_), newton_(state_, evaluator_) {
  evaluator_.evaluate(state_);
  evaluator_.chargeConvexPart(state_);
  now_ = assess(state_, evaluator_.cost(), execution);
}

template <int D>
int Descent<D>::evaluations() const {
  return evaluator_.evaluations() + static_cast<int>(std::ceil(accelerator_.localEvaluations())) +
         estimatedEvaluations_;
}

/// A step may do more than the residual measures: remove or plant cells, or clear the weights that
/// there should not be without a cost.
template <int D>
bool Descent<D>::hasConverged(double tolerance) const {
  if (!(now_.residual <= tolerance)) {
    return false;
  }
  bool isUnsettled = false;
  for (int i = 0; i < state_.size() && !isUnsettled; ++i) {
    isUnsettled = evaluator_.cost().isNone() ? !state_.lasts(i) || state_.generators[i].weight != 0
                                             : !state_.lasts(i) && state_.cell(i).volume > 0;
  }
  return !evaluator_.execution().owners().isTrueOnAny(isUnsettled);
}

template <int D>
int Descent<D>::step(double tolerance, int mostSteps) {
  const Assessment before = now_;
  int steps = 1;
  if (method_ == Method::Lloyd) {
    lloydStep(state_, evaluator_);
    now_ = assess(state_, evaluator_.cost(), evaluator_.execution());
  } else if (method_ == Method::Newton) {
    now_ = newton_.step(now_);
  } else {
    steps = stepAccelerated(tolerance, mostSteps);
  }
  // A convex cost is fitted only as closely as the step was long, so a second fit is exact.
  if (now_.energy > before.energy && state_.moments.misfit > 0) {
    evaluator_.evaluate(state_);
    evaluator_.settle(state_);
    accelerator_.startAgain();
    now_ = assess(state_, evaluator_.cost(), evaluator_.execution());
  }
  // Cells that a medium measures or fits only to a tolerance may err by that much.
  assert(now_.energy <= before.energy + 0.02 * std::abs(before.energy) + 1e3 * before.noise);
  assert(count(state_.moments.cells) == state_.size() && count(state_.seedIds) == state_.size());
  ++stepsTaken_;
  return steps;
}

template <int D>
bool Descent<D>::leaveSaddle() {
  const std::optional<Assessment> after =
      method_ == Method::Newton ? newton_.leaveSaddle(now_) : std::nullopt;
  now_ = after.value_or(now_);
  return after.has_value();
}

template <int D>
int Descent<D>::stepAccelerated(double tolerance, int mostSteps) {
  // The first step has left every cell with mass.
  if (stepsTaken_ == 1) {
    if (auto estimator = evaluator_.medium().newEstimator(state_.size(), evaluator_.execution())) {
      inexactDescent_.emplace(std::move(estimator), state_, evaluator_);
    }
  }
  if (inexactDescent_) {
    const int stepsBefore = inexactDescent_->stepsTaken();
    const std::optional<Assessment> after = inexactDescent_->step(now_, tolerance, mostSteps);
    estimatedEvaluations_ = inexactDescent_->evaluations();
    if (after) {
      now_ = *after;
      return inexactDescent_->stepsTaken() - stepsBefore;
    }
    inexactDescent_.reset();
    accelerator_.skipOpening();
  }
  now_ = accelerator_.step(now_, tolerance);
  return 1;
}

template class Descent<2>;
template class Descent<3>;

} // namespace powercells
