#include "solver/descent/InexactDescent.h"

#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr int longestRound = 25;
constexpr int shortestRound = 3;
/// A round ends once the residual has fallen so far, since its errors then make up the rest.
constexpr double fallInARound = 20;

} // namespace

template <int D>
InexactDescent<D>::InexactDescent(std::unique_ptr<CellEstimator<D>> estimator, State<D>& state,
                                  Evaluator<D>& evaluator)
    : state_(state), evaluator_(evaluator), estimator_(*estimator), model_(state),
      modelEvaluator_(evaluator, std::move(estimator), evaluator.execution()),
      accelerator_(std::in_place, model_, modelEvaluator_), roundLength_(longestRound) {}

template <int D>
void InexactDescent<D>::startAfresh() {
  model_ = state_;
  estimator_.forget();
  accelerator_.emplace(model_, modelEvaluator_);
  accelerator_->skipOpening();
}

template <int D>
std::optional<double> InexactDescent<D>::takeRound(const Assessment& before, double tolerance,
                                                   int mostSteps) {
  estimator_.anchor(model_, evaluator_.execution());
  accelerator_->noteNewMoments();
  const double goal = std::max(before.residual / fallInARound, tolerance / 3);
  Assessment now = before;
  try {
    for (int k = 0; k < mostSteps && (k == 0 || now.residual > goal); ++k, ++stepsTaken_) {
      now = accelerator_->stepEverywhere(now);
    }
  } catch (const InputError&) {
    // If the input is at fault, and not the estimates, the true steps will say so.
    return std::nullopt;
  }
  return std::abs(now.mass / before.mass - 1) < 0.02 ? std::optional(before.energy - now.energy)
                                                     : std::nullopt;
}

template <int D>
std::optional<Assessment> InexactDescent<D>::step(const Assessment& before, double tolerance,
                                                  int mostSteps) {
  while (roundLength_ >= shortestRound) {
    const int firstStep = stepsTaken_;
    const std::optional<double> promised =
        takeRound(before, tolerance, std::min(roundLength_, mostSteps));
    if (!promised) {
      break;
    }
    State<D> trial = model_;
    evaluator_.evaluate(trial);
    const int evaluations = evaluator_.evaluations();
    evaluator_.settle(trial);
    const Assessment after = assess(trial, evaluator_.cost(), evaluator_.execution());
    const double gained = before.energy - after.energy;
    // Near a minimum the energies differ by less than their rounding.
    const bool isBetter =
        gained > before.noise || (gained >= -before.noise && after.residual < before.residual / 2);
    const bool keptItsWord = isBetter && (gained > *promised / 4 || *promised < 4 * before.noise);
    roundLength_ =
        keptItsWord ? std::min(2 * roundLength_, longestRound) : (stepsTaken_ - firstStep) / 2;
    if (!isBetter) {
      evaluator_.forgetDiagram();
      startAfresh();
      continue;
    }
    state_ = std::move(trial);
    if (state_.size() == model_.size() && evaluator_.evaluations() == evaluations) {
      model_.moments = state_.moments;
    } else {
      startAfresh();
    }
    return after;
  }
  return std::nullopt;
}

template class InexactDescent<2>;
template class InexactDescent<3>;

} // namespace powercells
