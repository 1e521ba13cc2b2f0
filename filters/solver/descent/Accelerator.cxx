#include "solver/descent/Accelerator.h"

#include "solver/descent/Lloyd.h"
#include "solver/descent/LocalRelaxation.h"

namespace powercells {
namespace {

/// The steps of all cells that spread the strain which a round of regions leaves at their rims.
constexpr int stepsBetweenRounds = 3;

} // namespace

template <int D>
Assessment Accelerator<D>::step(const Assessment& before, double tolerance) {
  // A region's state knows nothing of fixed generators, or of what its places cost.
  const bool mayBeLocal = descent_ && stepsTaken_ >= nextLocalStep_ && state_.fixedCount == 0 &&
                          evaluator_.cost().byPlace() == nullptr;
  const std::optional<Assessment> after =
      mayBeLocal ? tryLocalStep(before, tolerance) : std::nullopt;
  return after ? *after : stepEverywhere(before);
}

template <int D>
Assessment Accelerator<D>::stepEverywhere(const Assessment& before) {
  if (stepsTaken_++ >= openingLloydSteps) {
    if (!descent_) {
      descent_.emplace(state_, evaluator_, nominalMasses_);
    }
    if (const std::optional<Assessment> after = descent_->step(before)) {
      return *after;
    }
  }
  const int sizeBefore = state_.size();
  nominalMasses_ = lloydStep(state_, evaluator_);
  if (evaluator_.execution().owners().isTrueOnAny(state_.size() < sizeBefore)) {
    descent_.reset();
  }
  noteNewMoments();
  return assess(state_, evaluator_.cost(), evaluator_.execution());
}

template <int D>
std::optional<Assessment> Accelerator<D>::tryLocalStep(const Assessment& before, double tolerance) {
  const LocalOutcome outcome = relaxLocally(state_, evaluator_, nominalMasses_, before, tolerance);
  localEvaluations_ += outcome.evaluations;
  if (outcome.after) {
    localFailures_ = 0;
    noteNewMoments();
  } else if (outcome.evaluations > 0) {
    ++localFailures_;
  }
  nextLocalStep_ = stepsTaken_ + (stepsBetweenRounds << std::min(localFailures_, 10));
  return outcome.after;
}

template <int D>
void Accelerator<D>::noteNewMoments() {
  if (descent_) {
    descent_->noteChange();
  }
}

template class Accelerator<2>;
template class Accelerator<3>;

} // namespace powercells
