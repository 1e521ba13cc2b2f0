#pragma once

#include "algebra/Sparse.h"
#include "density/FaceIntegrals.h"
#include "solver/energy/Assessment.h"

namespace powercells {

/// The derivatives of an evaluated state by its variables z: the position and then the weight of
/// each generator in turn.
///
/// All come from one symmetric matrix. With ψᵢ = |x − xᵢ|² − wᵢ, a face moves out of cell i at the
/// rate b · dz / 2dᵢⱼ, where b = ∂(ψᵢ − ψⱼ)/∂z and dᵢⱼ is the distance between the generators. Then
///
///     K = Σ over faces ∫ b bᵀ ρ / 2dᵢⱼ.
template <int D>
class Derivatives {
public:
  /// The faces need their moments. The state must outlive it.
  Derivatives(const State<D>& state, const FaceIntegrals<D>& faces, const Cost& cost,
              const Execution& execution);

  const Sparse& faceStiffness() const { return stiffness_; }

  /// A row for each mass: the rows of K that belong to the weights.
  Sparse ofMasses() const;
  /// Of the centroids and of −f′(m), which Algorithm 1 takes for the next z.
  Sparse ofLloydMaps() const;

  Eigen::VectorXd energyGradient() const;
  /// At a critical point. Elsewhere it lacks Σ (wᵢ + f′(mᵢ)) ∇²mᵢ.
  Sparse energyHessian() const;

  /// The diagonal P for which the derivative of the Lloyd maps is P² K at a critical point:
  /// 1 / √(2m) for a position that is not fixed, and √(−f″) for a weight.
  Eigen::VectorXd lloydScales() const;
  /// I − P K P: the Hessian of the Surrogate, in the units in which Algorithm 1 is steepest
  /// descent. It has no unit, and at a critical point is positive definite where that of E is.
  Sparse scaledHessian() const;
  /// The change of z in a step of Algorithm 1.
  Eigen::VectorXd lloydStep() const;

private:
  /// Picks the weights from z.
  Sparse weightsOfVariables() const;
  /// A matrix with a column for each variable, from columnsOf(first, size).
  template <typename ColumnsOf>
  Sparse byColumns(Eigen::Index rows, const ColumnsOf& columnsOf) const;

  const State<D>& state_;
  Execution execution_;
  /// f′ and f″ of each cell, or 0 where there is no mass.
  Eigen::VectorXd slopes_;
  Eigen::VectorXd curvatures_;
  Sparse stiffness_;
};

/// A vector of variables, with a column for each generator.
template <int D, typename Variables>
auto byGenerator(Variables&& variables) {
  return variables.reshaped(Eigen::fix<D + 1>, variables.size() / (D + 1));
}

} // namespace powercells
