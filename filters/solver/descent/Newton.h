#pragma once

#include "solver/energy/Evaluator.h"

#include <optional>

namespace powercells {

/// Newton's method on the fixed-point equation of Algorithm 1, within a trust region around that
/// algorithm's own step, which is safe however far the state is from a minimum.
template <int D>
class Newton {
public:
  /// It works on the state in place. The state must be evaluated.
  Newton(State<D>& state, Evaluator<D>& evaluator) : state_(state), evaluator_(evaluator) {}

  /// Takes the state to one of no higher energy, and returns its assessment.
  Assessment step(const Assessment& before);

  /// If a critical state is a saddle, takes it down its steepest side.
  std::optional<Assessment> leaveSaddle(const Assessment& before);

private:
  std::optional<Assessment> tryNewtonStep(const Assessment& before);
  /// Keeps the change of the variables if it lowers the energy or, by no more than the slack,
  /// raises it and lowers the residual.
  std::optional<Assessment> tryChange(const Eigen::VectorXd& change, const Assessment& before,
                                      double slack);
  /// Of each generator, in sizes of its cell.
  Eigen::VectorXd lengthsOf(const Eigen::VectorXd& change) const;

  State<D>& state_;
  Evaluator<D>& evaluator_;
  int stepsTaken_ = 0;
  /// The last steps in a row at which some generator was held. Those are steps of Algorithm 1.
  int heldSteps_ = 0;
  /// Of the trust region, in the norm of Derivatives::scaledHessian.
  double radius_ = infinity;
};

} // namespace powercells
