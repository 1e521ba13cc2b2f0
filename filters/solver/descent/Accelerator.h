#pragma once

#include "solver/descent/SurrogateDescent.h"

#include <optional>

namespace powercells {

/// Steps of a SurrogateDescent, with a step of Algorithm 1 wherever that fails, and now and
/// then one that relaxes regions around the cells that still move.
template <int D>
class Accelerator {
public:
  /// It works on the state in place. The state must be evaluated.
  Accelerator(State<D>& state, Evaluator<D>& evaluator) : state_(state), evaluator_(evaluator) {}

  /// Takes the state to one of no higher energy, and returns its assessment. The tolerance tells
  /// how far a step need go.
  Assessment step(const Assessment& before, double tolerance);
  /// The same, without regions.
  Assessment stepEverywhere(const Assessment& before);

  /// Call after changing the state's moments, but not its generators.
  void noteNewMoments();
  /// Call after changing the state in any other way. The next step is one of Algorithm 1.
  void startAgain() {
    descent_.reset();
    skipOpening();
  }
  /// For a state that is already near a minimum.
  void skipOpening() { stepsTaken_ = openingLloydSteps - 1; }

  /// The work on regions so far, in diagrams of the whole state.
  double localEvaluations() const { return localEvaluations_; }

private:
  /// A random start is far from quadratic, and Algorithm 1 is then as quick as anything.
  static constexpr int openingLloydSteps = 10;

  std::optional<Assessment> tryLocalStep(const Assessment& before, double tolerance);

  State<D>& state_;
  Evaluator<D>& evaluator_;
  int stepsTaken_ = 0;
  std::vector<double> nominalMasses_;
  std::optional<SurrogateDescent<D>> descent_;

  int nextLocalStep_ = 0;
  int localFailures_ = 0;
  double localEvaluations_ = 0;
};

} // namespace powercells
