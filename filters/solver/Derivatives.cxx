#include "solver/Derivatives.h"

namespace powercells {
namespace {

template <int D>
void addBlock(int row, int column, const FaceMoments<D>& block, Entries& entries) {
  for (int k = 0; k <= D; ++k) {
    for (int l = 0; l <= D; ++l) {
      entries.emplace_back((D + 1) * row + k, (D + 1) * column + l, block(k, l));
    }
  }
}

/// Eigen would copy a diagonal that is an expression once for each column.
Sparse withRowsScaled(const Sparse& matrix, const Eigen::VectorXd& factors) {
  return factors.asDiagonal() * matrix;
}

template <int D>
Sparse faceStiffnessOf(int cellCount, const FaceIntegrals<D>& integrals,
                       const Execution& execution) {
  // −∂ψᵢ/∂zᵢ = (2 (x − xᵢ), 1), so that of either side is a linear map of the moments' y.
  FaceMoments<D> own = 2 * FaceMoments<D>::Identity();
  own(D, D) = 1;
  std::vector<FaceMoments<D>> diagonal(cellCount, FaceMoments<D>::Zero());
  Entries entries;
  entries.reserve((integrals.faces.size() + cellCount) * own.size());
  for (int k = 0; k < count(integrals.faces); ++k) {
    if (k % (1 << 15) == 0) {
      execution.checkpoint();
    }
    const Interface<D>& face = integrals.faces[k];
    const FaceMoments<D> moments = integrals.moments[k] / (2 * face.step.norm());
    FaceMoments<D> other = own;
    other.col(D).template head<D>() = -2 * face.step;
    diagonal[face.generator] += own * moments * own.transpose();
    diagonal[face.neighbour] += other * moments * other.transpose();
    addBlock<D>(face.generator, face.neighbour, -own * moments * other.transpose(), entries);
  }
  for (int i = 0; i < cellCount; ++i) {
    addBlock<D>(i, i, diagonal[i] / 2, entries);
  }
  execution.checkpoint();
  const int size = (D + 1) * cellCount;
  const Sparse half = sparseFrom(size, size, std::exchange(entries, {}));
  execution.checkpoint();
  return half + Sparse(half.transpose());
}

} // namespace

template <int D>
Derivatives<D>::Derivatives(const State<D>& state, const FaceIntegrals<D>& faces, const Cost& cost,
                            const Execution& execution)
    : state_(state), slopes_(state.size()), curvatures_(state.size()),
      stiffness_(faceStiffnessOf(state.size(), faces, execution)) {
  for (int i = 0; i < state.size(); ++i) {
    const Jet f = state.cell(i).mass > 0 ? cost(state.cell(i).mass) : Jet();
    slopes_[i] = f.slope;
    curvatures_[i] = std::min(f.curvature, 0.0);
  }
}

template <int D>
Sparse Derivatives<D>::weightsOfVariables() const {
  Entries entries;
  for (int i = 0; i < state_.size(); ++i) {
    entries.emplace_back(i, (D + 1) * i + D, 1);
  }
  return sparseFrom(state_.size(), stiffness_.cols(), entries);
}

template <int D>
Sparse Derivatives<D>::ofMasses() const {
  return weightsOfVariables() * stiffness_;
}

template <int D>
Sparse Derivatives<D>::ofLloydMaps() const {
  Entries entries;
  for (int i = 0; i < state_.size(); ++i) {
    if (const CellMoments<D>& cell = state_.cell(i); cell.mass > 0) {
      FaceMoments<D> block = FaceMoments<D>::Identity() / (2 * cell.mass);
      block.col(D) << -cell.toCentroid / cell.mass, -curvatures_[i];
      addBlock<D>(i, i, block, entries);
    }
  }
  return sparseFrom(stiffness_.rows(), stiffness_.cols(), entries) * stiffness_;
}

template <int D>
Eigen::VectorXd Derivatives<D>::energyGradient() const {
  Eigen::VectorXd own = Eigen::VectorXd::Zero(stiffness_.cols());
  Eigen::VectorXd prices = own;
  for (int i = 0; i < state_.size(); ++i) {
    byGenerator<D>(own).col(i).template head<D>() =
        -2 * state_.cell(i).mass * state_.cell(i).toCentroid;
    byGenerator<D>(prices)(D, i) = state_.generators[i].weight + slopes_[i];
  }
  return own + stiffness_ * prices;
}

template <int D>
Sparse Derivatives<D>::energyHessian() const {
  Eigen::VectorXd inertia = Eigen::VectorXd::Zero(stiffness_.cols());
  for (int i = 0; i < state_.size(); ++i) {
    byGenerator<D>(inertia).col(i).template head<D>().setConstant(2 * state_.cell(i).mass);
  }
  const Sparse masses = ofMasses();
  const Sparse exchange = weightsOfVariables().transpose() * masses;
  const Sparse local =
      Sparse(inertia.asDiagonal()) - stiffness_ + exchange + Sparse(exchange.transpose());
  const Sparse softened = withRowsScaled(masses, (-curvatures_).cwiseSqrt());
  return local - Sparse(Sparse(softened.transpose()) * softened);
}

template <int D>
Eigen::VectorXd Derivatives<D>::lloydScales() const {
  Eigen::VectorXd scales(stiffness_.cols());
  for (int i = 0; i < state_.size(); ++i) {
    const double mass = state_.cell(i).mass;
    byGenerator<D>(scales).col(i).setConstant(mass > 0 ? 1 / std::sqrt(2 * mass) : 0);
    byGenerator<D>(scales)(D, i) = std::sqrt(-curvatures_[i]);
  }
  return scales;
}

template <int D>
Sparse Derivatives<D>::scaledHessian() const {
  const Eigen::VectorXd scales = lloydScales();
  Sparse hessian = withRowsScaled(stiffness_, -scales) * scales.asDiagonal();
  hessian.diagonal().array() += 1;
  return hessian;
}

template <int D>
Eigen::VectorXd Derivatives<D>::lloydStep() const {
  Eigen::VectorXd step(stiffness_.cols());
  for (int i = 0; i < state_.size(); ++i) {
    byGenerator<D>(step).col(i) << state_.cell(i).toCentroid,
        -slopes_[i] - state_.generators[i].weight;
  }
  return step;
}

template class Derivatives<2>;
template class Derivatives<3>;

} // namespace powercells
