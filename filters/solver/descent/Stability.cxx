#include "solver/descent/Stability.h"

#include <Eigen/Eigenvalues>

namespace powercells {
namespace {

/// With the conductance mᵢⱼ dᵢⱼ^power. The leak is about as strong as the longest wave is stiff.
template <int D>
Laplacian netOf(int cellCount, const FaceIntegrals<D>& integrals, int power,
                const Execution& execution) {
  Entries links;
  for (int k = 0; k < count(integrals.faces); ++k) {
    const Interface<D>& face = integrals.faces[k];
    links.emplace_back(face.generator, face.neighbour,
                       integrals.masses[k] * std::pow(face.step.norm(), power));
  }
  return {cellCount, links, std::pow(cellCount, -2.0 / D), D, execution};
}

/// Puts the variables that may change among all, where the positions of fixed generators are 0.
template <int D>
Sparse placesOfFreeVariables(const State<D>& state) {
  Entries entries;
  for (int k = 0; k < (D + 1) * state.size(); ++k) {
    if (k % (D + 1) == D || !state.isFixed(k / (D + 1))) {
      entries.emplace_back(k, count(entries), 1);
    }
  }
  return sparseFrom(Eigen::Index{D + 1} * state.size(), count(entries), entries);
}

} // namespace

template <int D>
Stability<D>::Stability(const State<D>& state, const FaceIntegrals<D>& faces, const Cost& cost,
                        const Execution& execution)
    : state_(state), faces_(faces), execution_(execution),
      derivatives_(state, faces, cost, execution), masses_(state.size()),
      springs_(netOf(state.size(), faces, 1, execution)) {
  for (int i = 0; i < state.size(); ++i) {
    masses_[i] = state.cell(i).mass;
  }
  masses_ = (masses_.array() > 0).select(masses_, masses_.mean());
}

template <int D>
Eigen::MatrixXd Stability<D>::idleTranslations(const Eigen::VectorXd& scales) const {
  if (state_.hasFixed()) {
    return Eigen::MatrixXd::Zero(scales.size(), 0);
  }
  // Along a direction that nothing depends on, the centroids follow the generators exactly.
  Eigen::MatrixXd lags(Eigen::Index{D} * state_.size(), D);
  Eigen::MatrixXd shifts(scales.size(), D);
  const Eigen::VectorXd lloydScales = derivatives_.lloydScales();
  for (int axis = 0; axis < D; ++axis) {
    Eigen::VectorXd shift = Eigen::VectorXd::Zero(scales.size());
    byGenerator<D>(shift).row(axis).setOnes();
    Eigen::VectorXd lag = lloydScales.cwiseProduct(derivatives_.faceStiffness() * shift);
    byGenerator<D>(lag).row(axis) -= (2 * masses_).cwiseSqrt().transpose();
    lags.col(axis) = byGenerator<D>(lag).template topRows<D>().reshaped();
    shifts.col(axis) =
        (shift.array() > 0).select(scales.cwiseInverse(), 0).matrix().eval().normalized();
  }
  // In a tilted box it need not be an axis. The eigenvectors come with the least lag first.
  const Eigen::Matrix<double, D, D> directions =
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix<double, D, D>>(lags.transpose() * lags)
          .eigenvectors();
  const auto found =
      ((lags * directions).colwise().squaredNorm().array() < 1e-16 * masses_.sum()).count();
  return shifts * directions.leftCols(found);
}

template <int D>
Eigen::VectorXd Stability<D>::displacementsUnder(const Eigen::VectorXd& forces) const {
  // A relaxed diagram is about this much softer than the net.
  constexpr double softness = 8;
  Eigen::VectorXd displacements = Eigen::VectorXd::Zero(forces.size());
  for (int axis = 0; axis < D; ++axis) {
    const Eigen::VectorXd along = byGenerator<D>(forces).row(axis);
    byGenerator<D>(displacements).row(axis) =
        along.cwiseQuotient(2 * masses_) + softness * springs_.approximate(along);
  }
  return displacements;
}

template <int D>
Modes Stability<D>::energyModes(int wanted) const {
  const Eigen::VectorXd ones = Eigen::VectorXd::Ones(derivatives_.faceStiffness().cols());
  Eigen::VectorXd shift = 0 * ones;
  byGenerator<D>(shift).row(D).setOnes();
  const Eigen::MatrixXd idle = beside(idleTranslations(ones), shift.normalized());

  const Laplacian flows = netOf(state_.size(), faces_, -1, execution_);
  const Sparse free = placesOfFreeVariables(state_);
  const auto inverse = [&](const Eigen::VectorXd& own) -> Eigen::VectorXd {
    const Eigen::VectorXd forces = free * own;
    Eigen::VectorXd response = displacementsUnder(forces);
    byGenerator<D>(response).row(D) = 2 * flows.approximate(byGenerator<D>(forces).row(D));
    return free.transpose() * response;
  };
  Sparse hessian = derivatives_.energyHessian();
  if (state_.hasFixed()) {
    hessian = Sparse(free.transpose()) * hessian * free;
  }
  Modes modes = lowestModes(hessian, wanted, free.transpose() * idle, inverse, execution_);
  modes.vectors = free * modes.vectors;
  for (auto mode : modes.vectors.colwise()) {
    mode *= mode.maxCoeff() < -mode.minCoeff() ? -1 : 1;
  }
  return modes;
}

template <int D>
typename Stability<D>::Slowest Stability<D>::slowest() const {
  const Eigen::VectorXd scales = derivatives_.lloydScales();
  Eigen::VectorXd roots = Eigen::VectorXd::Zero(scales.size());
  byGenerator<D>(roots).template topRows<D>().rowwise() = (2 * masses_).cwiseSqrt().transpose();
  const auto inverse = [&](const Eigen::VectorXd& forces) {
    Eigen::VectorXd response = roots.cwiseProduct(displacementsUnder(roots.cwiseProduct(forces)));
    byGenerator<D>(response).row(D) = byGenerator<D>(forces).row(D);
    return response;
  };
  const Modes modes =
      lowestModes(derivatives_.scaledHessian(), 1, idleTranslations(scales), inverse, execution_);
  return {1 - modes.values[0], scales.cwiseProduct(modes.vectors.col(0))};
}

template class Stability<2>;
template class Stability<3>;

} // namespace powercells
