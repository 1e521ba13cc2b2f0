#pragma once

#include "solver/ElasticPreconditioner.h"
#include "solver/Evaluator.h"

#include <optional>

namespace powercells {

/// Preconditioned L-BFGS on the Surrogate, with a step of Algorithm 1 wherever that fails.
template <int D>
class Accelerator {
public:
  /// It works on the state in place. The state must be evaluated.
  Accelerator(State<D>& state, Evaluator<D>& evaluator)
      : state_(state), evaluator_(evaluator), execution_(evaluator.execution()),
        memory_(execution_) {}

  /// Takes the state to one of no higher energy, and returns its assessment.
  Assessment step(const Assessment& before);

  /// Call after changing the state's moments, but not its generators.
  void noteNewMoments();
  /// For a state that is already near a minimum.
  void skipOpening() { stepsTaken_ = openingLloydSteps - 1; }

private:
  /// A random start is far from quadratic, and Algorithm 1 is then as quick as anything.
  static constexpr int openingLloydSteps = 10;

  Assessment takeLloydStep();
  void evaluateHere();
  void prepareModel();
  std::optional<Assessment> tryQuasiNewtonStep(const Assessment& before);
  void restrainStep();
  double nominalMassAfterStep(int i) const { return nominalMasses_[i] + units_.mass * step_(D, i); }
  /// Scales the step by this factor, and moves the state from the old one's end to the new one's.
  void scaleStep(float factor, float takenBefore);
  bool descends(const Assessment& before) const;
  void accept();

  State<D>& state_;
  Evaluator<D>& evaluator_;
  const Execution& execution_;
  int stepsTaken_ = 0;

  Surrogate::Units units_;
  std::vector<double> nominalMasses_;
  Surrogate here_;
  Surrogate there_;
  Direction step_;
  QuasiNewton memory_;
  std::optional<ElasticPreconditioner<D>> preconditioner_;
};

} // namespace powercells
