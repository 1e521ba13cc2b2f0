#pragma once

#include "solver/Evaluator.h"
#include "solver/QuasiNewton.h"

namespace powercells {

/// L-BFGS on the function that Algorithm 1 minimises by turns. With a nominal mass μᵢ for each cell
/// and the weights wᵢ = −f′(μᵢ),
///
///     Φ(X, μ) = Σ ∫ |x − xᵢ|² ρ + f(μᵢ) + f′(μᵢ) (mᵢ − μᵢ)
///
/// lies above E and touches it where μ = m. Its gradient needs nothing but the cells' moments.
template <int D>
class Accelerator {
public:
  explicit Accelerator(Evaluator<D>& evaluator) : evaluator_(evaluator) {}

  /// Replaces an evaluated state by one of no higher energy, and returns its assessment. The state
  /// must be the one that the last call left.
  Assessment step(State<D>& state, const Assessment& before);

private:
  /// A state with its nominal masses, and what follows from them.
  struct Point {
    std::vector<double> nominalMasses;
    double value = 0;
    Eigen::MatrixXd gradient;
    /// The diagonal matrix that turns the gradient into a step of Algorithm 1.
    Eigen::MatrixXd lloydScale;
  };

  Point pointAt(const State<D>& state, std::vector<double> nominalMasses) const;
  Assessment takeLloydStep(State<D>& state);
  std::optional<Assessment> tryQuasiNewtonStep(State<D>& state, const Assessment& before);
  void restrain(Eigen::MatrixXd& step, const State<D>& state) const;
  std::vector<double> moveTrial(const State<D>& state, const Eigen::MatrixXd& step);

  Evaluator<D>& evaluator_;
  int stepsTaken_ = 0;
  Point here_;
  State<D> trial_;
  QuasiNewton memory_;
};

} // namespace powercells
