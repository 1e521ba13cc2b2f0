#include "solver/descent/Newton.h"

#include "algebra/ConjugateGradients.h"
#include "solver/descent/Lloyd.h"
#include "solver/descent/Stability.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// The farthest that a generator goes beyond the step of Algorithm 1, in sizes of its cell.
constexpr double longestLeap = 0.3;

/// Minimises ½ yᵀ H y − pull · y within a radius.
Eigen::VectorXd stepWithin(double radius, const Sparse& hessian, const Eigen::VectorXd& pull,
                           double reduction, const Execution& execution) {
  const double enough = reduction * pull.norm();
  return conjugateGradients(
      pull, [&](const Eigen::VectorXd& y) { return symmetricProduct(hessian, y, execution); },
      [&](const Eigen::VectorXd& residual, Eigen::VectorXd& guess) {
        return (guess = residual).norm() > enough;
      },
      5000, radius);
}

} // namespace

template <int D>
Assessment Newton<D>::step(const Assessment& before) {
  // A random start is far from quadratic.
  const bool isOpening = stepsTaken_++ < 10 && before.residual > 0.05;
  heldSteps_ = state_.isHeld() ? heldSteps_ + 1 : 0;
  if (heldSteps_ > 30) {
    throw InputError(
        "The Newton method does not go with a generator that a boundary or a surface holds away "
        "from its centroid. Choose Accelerated, or turn off `KeepGeneratorsInside`.");
  }
  if (!isOpening && heldSteps_ == 0 && before.lastingCells == state_.size()) {
    if (const std::optional<Assessment> after = tryNewtonStep(before)) {
      return *after;
    }
  }
  lloydStep(state_, evaluator_);
  return assess(state_, evaluator_.cost(), evaluator_.execution());
}

/// The step s solves (I − P²K) s = the Lloyd step l. With s = l + P y that is (I − PKP) y = P K l,
/// which is symmetric, and holds where f″ = 0 too.
template <int D>
std::optional<Assessment> Newton<D>::tryNewtonStep(const Assessment& before) {
  const Execution& execution = evaluator_.execution();
  const Derivatives<D> derivatives(state_, evaluator_.facesOf(state_, {false, true}),
                                   evaluator_.cost(), execution);
  const Eigen::VectorXd scales = derivatives.lloydScales();
  const Eigen::VectorXd lloyd = derivatives.lloydStep();
  const Eigen::VectorXd pull = scales.cwiseProduct(derivatives.faceStiffness() * lloyd);
  const Sparse hessian = derivatives.scaledHessian();

  double transport = 0;
  for (const CellMoments<D>& cell : state_.moments.cells) {
    transport += cell.transport;
  }
  radius_ = std::min(std::max(radius_, pull.norm()), longestLeap * std::sqrt(transport));
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Eigen::VectorXd y =
        stepWithin(radius_, hessian, pull, std::clamp(before.residual, 1e-5, 0.03), execution);
    Eigen::VectorXd leap = scales.cwiseProduct(y);
    byGenerator<D>(leap).array().rowwise() /=
        (lengthsOf(leap) / longestLeap).array().max(1).transpose();
    if (std::optional<Assessment> after = tryChange(lloyd + leap, before, before.noise)) {
      radius_ = attempt == 0 ? std::max(radius_, 2 * y.norm()) : radius_;
      return after;
    }
    radius_ = y.norm() / 4;
  }
  return std::nullopt;
}

template <int D>
Eigen::VectorXd Newton<D>::lengthsOf(const Eigen::VectorXd& change) const {
  Eigen::VectorXd lengths(state_.size());
  for (int i = 0; i < state_.size(); ++i) {
    lengths[i] = state_.isFixed(i)
                     ? 0
                     : byGenerator<D>(change).col(i).template head<D>().norm() / state_.sizeOf(i);
  }
  return lengths;
}

template <int D>
std::optional<Assessment> Newton<D>::tryChange(const Eigen::VectorXd& change,
                                               const Assessment& before, double slack) {
  if (!change.allFinite()) {
    return std::nullopt;
  }
  const Cost& cost = evaluator_.cost();
  State<D> trial = state_;
  for (int i = 0; i < trial.size(); ++i) {
    trial.generators[i].position += byGenerator<D>(change).col(i).template head<D>();
    trial.generators[i].weight += byGenerator<D>(change)(D, i);
  }
  evaluator_.medium().confinement().confine(trial, evaluator_.execution());
  evaluator_.evaluate(trial);
  const Assessment after = assess(trial, cost, evaluator_.execution());
  const bool isBetter = after.energy < before.energy - before.noise ||
                        (after.energy <= before.energy + slack && after.residual < before.residual);
  if (!isBetter || (cost.isNone() && after.lastingCells < trial.size())) {
    return std::nullopt;
  }
  state_ = std::move(trial);
  evaluator_.settle(state_);
  return assess(state_, cost, evaluator_.execution());
}

template <int D>
std::optional<Assessment> Newton<D>::leaveSaddle(const Assessment& before) {
  if (state_.isHeld()) {
    return std::nullopt;
  }
  evaluator_.settle(state_);
  const FaceIntegrals<D> faces = evaluator_.facesOf(state_, {false, true});
  const auto slowest =
      Stability<D>(state_, faces, evaluator_.cost(), evaluator_.execution()).slowest();
  if (!slowest.lowersTheEnergy()) {
    return std::nullopt;
  }
  double longest = lengthsOf(slowest.change).maxCoeff();
  for (int i = 0; i < state_.size(); ++i) {
    if (const double size = state_.sizeOf(i); size > 0) {
      longest = std::max(longest, std::abs(byGenerator<D>(slowest.change)(D, i)) / (size * size));
    }
  }
  radius_ = infinity;
  for (int halvings = 0; halvings < 12; ++halvings) {
    const double length = longestLeap * std::pow(-0.5, halvings) / longest;
    if (std::optional<Assessment> after = tryChange(length * slowest.change, before, -infinity)) {
      return after;
    }
  }
  return std::nullopt;
}

template class Newton<2>;
template class Newton<3>;

} // namespace powercells
