#pragma once

#include "solver/descent/LloydPreconditioner.h"
#include "solver/energy/Evaluator.h"

#include <memory>
#include <optional>

namespace powercells {

/// Preconditioned L-BFGS on the Surrogate.
template <int D>
class SurrogateDescent {
public:
  /// It works on an evaluated state in place. Each weight must be −f′ of a nominal mass. The last
  /// `pinnedCount` generators stay as they are.
  SurrogateDescent(State<D>& state, Evaluator<D>& evaluator, std::vector<double>& nominalMasses,
                   int pinnedCount = 0);
  SurrogateDescent(const SurrogateDescent&) = delete;
  SurrogateDescent& operator=(const SurrogateDescent&) = delete;

  /// Lowers Φ, and returns the new assessment. Unless some cells are pinned, E does not rise
  /// either. If it finds no such step, it leaves the state as it was, but for rounding, and forgets
  /// its earlier steps.
  std::optional<Assessment> step(const Assessment& before);

  /// Call after changing the state or the nominal masses, but not the number of generators.
  void noteChange();

private:
  int freeCount() const { return state_.size() - pinnedCount_; }
  double nominalMassAfterStep(int i) const {
    return nominalMasses_[i] + (i < freeCount() ? units_.mass * step_(D, i) : 0);
  }

  void restrainStep();
  /// Scales the step by this factor, and moves the state from the old one's end to the new one's.
  void scaleStep(float factor, float takenBefore);
  /// How much shorter to make a step that has failed.
  float retryFactor() const;
  bool descends(const Assessment& before) const;
  void accept();
  Assessment settle();

  State<D>& state_;
  Evaluator<D>& evaluator_;
  const Execution& execution_;
  std::vector<double>& nominalMasses_;
  int pinnedCount_;

  Surrogate::Units units_;
  Surrogate here_;
  Surrogate there_;
  Direction step_;
  struct Start {
    Vector<D> position;
    /// From the generator's target to its centroid.
    Vector<D> outward;
  };
  /// Where the step began, if generators are confined.
  std::vector<Start> starts_;
  QuasiNewton memory_;
  std::unique_ptr<LloydPreconditioner<D>> preconditioner_;
};

} // namespace powercells
