#pragma once

#include "algebra/Laplacian.h"
#include "algebra/LowestModes.h"
#include "solver/energy/Derivatives.h"

namespace powercells {

/// The softest ways to disturb an evaluated state. Motions that change nothing are left out: a
/// constant added to the weights, and translations along axes on which the problem does not depend.
template <int D>
class Stability {
public:
  /// The faces need their moments. All but the cost must outlive it.
  Stability(const State<D>& state, const FaceIntegrals<D>& faces, const Cost& cost,
            const Execution& execution);

  /// Of the Hessian of E.
  Modes energyModes(int wanted) const;

  struct Slowest {
    /// What a step of Algorithm 1 multiplies it by: the largest eigenvalue of the derivative of the
    /// Lloyd maps.
    double rate = 0;
    Eigen::VectorXd change;

    bool lowersTheEnergy() const { return rate > 1 + 1e-7; }
  };

  /// The disturbance that Algorithm 1 is slowest to undo.
  Slowest slowest() const;

private:
  /// Unit columns, in variables that are z divided by the scales.
  Eigen::MatrixXd idleTranslations(const Eigen::VectorXd& scales) const;
  /// About the displacements that these forces on the generators cause, with the weights' rows 0.
  Eigen::VectorXd displacementsUnder(const Eigen::VectorXd& forces) const;

  const State<D>& state_;
  const FaceIntegrals<D>& faces_;
  const Execution& execution_;
  Derivatives<D> derivatives_;
  Eigen::VectorXd masses_;
  /// The cells as a net of springs.
  Laplacian springs_;
};

} // namespace powercells
