#include "solver/transport/CentroidModel.h"

#include "algebra/ConjugateGradients.h"
#include "solver/energy/Derivatives.h"
#include "solver/transport/ApproximateSlopes.h"

#include <Eigen/LU>

namespace powercells {
namespace {

template <int D>
Entries linksOfWeights(const FaceIntegrals<D>& faces) {
  Entries links(faces.faces.size());
  for (int k = 0; k < count(links); ++k) {
    const Interface<D>& face = faces.faces[k];
    links[k] = {face.generator, face.neighbour, faces.masses[k] / faces.slopeOf(k)};
  }
  return links;
}

/// Its diagonal is about 1 where the cells are alike.
template <int D>
Sparse stretchOf(const State<D>& state, const FaceIntegrals<D>& faces) {
  double meanSize = 0;
  for (int i = 0; i < state.size(); ++i) {
    meanSize += state.sizeOf(i) / state.size();
  }
  const double unit = meanSize * meanSize * state.size() / (2.0 * count(faces.faces) + 1);
  Entries entries;
  entries.reserve(4 * faces.faces.size() + state.size());
  for (const Interface<D>& face : faces.faces) {
    const double value = unit / face.step.squaredNorm();
    for (const auto& [own, other] :
         {std::pair(face.generator, face.neighbour), std::pair(face.neighbour, face.generator)}) {
      entries.emplace_back(own, own, value);
      entries.emplace_back(own, other, -value);
    }
  }
  // A shift of all together stretches nothing.
  for (int i = 0; i < state.size(); ++i) {
    entries.emplace_back(i, i, 1e-4);
  }
  return sparseFrom(state.size(), state.size(), entries);
}

} // namespace

template <int D>
CentroidModel<D>::CentroidModel(const State<D>& state, const FaceIntegrals<D>& faces,
                                bool hasHessian, const Moves& misses,
                                const Eigen::VectorXd& emphasis, const Execution& execution)
    : execution_(execution), fixedCount_(state.fixedCount),
      isSmall_(state.size() <= (state.moments.dimension == 2 ? 5000 : 400)),
      misses_(Variables::Zero(D + 1, state.size())),
      stiffness_(hasHessian ? Derivatives<D>(state, faces, Cost(), execution).faceStiffness()
                            : approximateSlopesOf(state, faces)),
      transposed_(hasHessian ? Sparse() : Sparse(stiffness_.transpose())),
      ofWeights_(state.size(), linksOfWeights(faces), 1e-13, state.moments.dimension, execution),
      stretch_(stretchOf(state, faces)), importance_(Variables::Ones(D + 1, state.size())) {
  misses_.template topRows<D>() = misses;
  for (int i = 0; i < state.size(); ++i) {
    meanMass_ += state.cell(i).mass / state.size();
    // Conjugate gradients slow down as this grows.
    importance_(D, i) = std::pow((isSmall_ ? 100 : 3) * state.sizeOf(i), 2);
  }
  importance_ = importance_ * emphasis.asDiagonal();
  importance_.topLeftCorner(D, fixedCount_).setZero();
}

template <int D>
typename CentroidModel<D>::Variables
CentroidModel<D>::transposeTimes(const Sparse& matrix, const Variables& change) const {
  return symmetricProduct<Eigen::VectorXd>(matrix, change.reshaped(), execution_)
      .reshaped(D + 1, change.cols());
}

template <int D>
typename CentroidModel<D>::Moves CentroidModel<D>::solveDirectly(const Sparse& matrix,
                                                                 double stretching,
                                                                 const Variables& right) const {
  const Eigen::VectorXd diagonal = matrix.diagonal();
  Entries entries;
  for (int i = 0; i < stretch_.cols(); ++i) {
    for (int axis = 0; axis <= D; ++axis) {
      // That holds the fixed generators, and the constant that may be added to the weights.
      const int row = (D + 1) * i + axis;
      entries.emplace_back(row, row, (i < fixedCount_ && axis < D ? 1e20 : 1e-13) * diagonal[row]);
      for (Sparse::InnerIterator link(stretch_, i); link && axis < D; ++link) {
        entries.emplace_back((D + 1) * link.row() + axis, row, stretching * link.value());
      }
    }
  }
  const Eigen::SimplicialLDLT<Sparse> factors(matrix +
                                              sparseFrom(matrix.rows(), matrix.cols(), entries));
  Moves moves = Moves::Zero(D, right.cols());
  if (factors.info() == Eigen::Success) {
    const Eigen::VectorXd solution = factors.solve(Eigen::VectorXd(right.reshaped()));
    moves = solution.reshaped(D + 1, right.cols()).topRows(D);
    moves.leftCols(fixedCount_).setZero();
  }
  return moves;
}

template <int D>
template <typename Operator, typename BlockAt>
typename CentroidModel<D>::Moves
CentroidModel<D>::solve(const Operator& times, const BlockAt& blockAt, double stretching,
                        const Variables& right, double reduction, int mostSteps) const {
  const auto size = static_cast<int>(right.cols());
  std::vector<Square> inverses(size, Square::Zero());
  execution_.forEach(size, 1 << 10, [&](int i) {
    Square block = blockAt(i);
    block.diagonal().template head<D>().array() += stretching * stretch_.coeff(i, i);
    if (block(D, D) > 0 && i >= fixedCount_) {
      inverses[i] = block.inverse();
    } else if (block(D, D) > 0) {
      inverses[i](D, D) = 1 / block(D, D);
    }
  });
  const auto timesAll = [&](const Variables& direction) {
    Variables product = times(direction);
    product.template topRows<D>().noalias() +=
        stretching * direction.template topRows<D>() * stretch_;
    return product;
  };
  std::optional<double> first;
  const auto precondition = [&](const Variables& residual, Variables& guess) {
    for (int i = 0; i < size; ++i) {
      guess.col(i) = inverses[i] * residual.col(i);
    }
    const double now = guess.cwiseProduct(residual).sum();
    first = first.value_or(now);
    return now > reduction * reduction * *first;
  };
  return conjugateGradients(right, timesAll, precondition, mostSteps).template topRows<D>();
}

template <int D>
typename CentroidModel<D>::Moves CentroidModel<D>::newtonStep(double damping,
                                                              double residual) const {
  if (isSmall_) {
    return solveDirectly(stiffness_, damping * meanMass_, -misses_);
  }
  const auto blockAt = [&](int i) {
    return Square(Square::NullaryExpr([&](Eigen::Index row, Eigen::Index column) {
      return stiffness_.coeff(Eigen::Index{D + 1} * i + row, Eigen::Index{D + 1} * i + column);
    }));
  };
  return solve([&](const Variables& change) { return transposeTimes(stiffness_, change); }, blockAt,
               damping * meanMass_, -misses_, std::clamp(residual, 1e-3, 3e-2),
               residual > 2e-3 ? 100 : 1000);
}

template <int D>
typename CentroidModel<D>::Moves CentroidModel<D>::leastSquaresStep(double damping) const {
  // With these multipliers for the masses the gradient is exact, however firmly those are held.
  Variables misses = misses_.cwiseProduct(importance_);
  misses.row(D) = offsetsWith(stiffness_, misses.template topRows<D>());
  const Variables downhill = -transposeTimes(stiffness_, misses);
  const double stretching = std::pow(damping * meanMass_, 2);
  if (isSmall_) {
    const Eigen::VectorXd importance = importance_.reshaped();
    return solveDirectly(transposed() * Sparse(importance.asDiagonal() * stiffness_), stretching,
                         downhill);
  }
  // The columns of one cell have the same rows.
  const auto blockAt = [&](int i) {
    const int* starts = stiffness_.outerIndexPtr() + std::ptrdiff_t{D + 1} * i;
    const int length = starts[1] - starts[0];
    const auto values = Eigen::Matrix<double, Eigen::Dynamic, D + 1>::Map(
        stiffness_.valuePtr() + starts[0], length, D + 1);
    Square block = Square::Zero();
    for (int k = 0; k < length; ++k) {
      block += importance_.data()[stiffness_.innerIndexPtr()[starts[0] + k]] *
               values.row(k).transpose() * values.row(k);
    }
    return block;
  };
  const auto times = [&](const Variables& change) {
    return transposeTimes(stiffness_,
                          transposeTimes(transposed(), change).cwiseProduct(importance_));
  };
  return solve(times, blockAt, stretching, downhill, 1e-2, 100);
}

template <int D>
Eigen::VectorXd CentroidModel<D>::offsetsWith(const Sparse& matrix, const Moves& moves) const {
  Variables change = Variables::Zero(D + 1, moves.cols());
  change.template topRows<D>() = moves;
  const Eigen::ArrayXd gains = transposeTimes(matrix, change).row(D);
  return ofWeights_.solve(gains.mean() - gains, 1e-7);
}

template class CentroidModel<2>;
template class CentroidModel<3>;

} // namespace powercells
