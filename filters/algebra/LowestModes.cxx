#include "algebra/LowestModes.h"

#include "support/Random.h"

#include <Eigen/Eigenvalues>

#include <numeric>

namespace powercells {
namespace {

using Eigen::MatrixXd;
using Spectrum = Eigen::SelfAdjointEigenSolver<MatrixXd>;

/// Dense products of tall matrices, on all threads.
class Tall {
public:
  explicit Tall(const Execution& execution) : execution_(execution) {}

  /// aᵀ b
  MatrixXd inner(const MatrixXd& a, const MatrixXd& b) const {
    std::vector<MatrixXd> parts(blockCount(static_cast<int>(a.rows()), rowsPerBlock));
    execution_.forEachBlock(static_cast<int>(a.rows()), rowsPerBlock, [&](const Block& block) {
      parts[block.index] = rowsOf(a, block).transpose() * rowsOf(b, block);
    });
    return std::accumulate(parts.begin() + 1, parts.end(), parts[0]);
  }

  MatrixXd times(const MatrixXd& a, const MatrixXd& small) const {
    MatrixXd product(a.rows(), small.cols());
    execution_.forEachBlock(static_cast<int>(a.rows()), rowsPerBlock, [&](const Block& block) {
      rowsOf(product, block).noalias() = rowsOf(a, block) * small;
    });
    return product;
  }

  /// Orthonormal columns for what the vectors add to some that are, unless that is only rounding.
  MatrixXd orthonormal(MatrixXd vectors, const MatrixXd& present) const {
    for (int pass = 0; pass < 2 && vectors.cols() > 0; ++pass) {
      vectors *= vectors.colwise().norm().cwiseMax(1e-300).cwiseInverse().eval().asDiagonal();
      vectors -= times(present, inner(present, vectors));
      const Spectrum gram(inner(vectors, vectors));
      const Eigen::Index kept = (gram.eigenvalues().array() > 1e-13).count();
      vectors =
          times(vectors, gram.eigenvectors().rightCols(kept) *
                             gram.eigenvalues().tail(kept).cwiseSqrt().cwiseInverse().asDiagonal());
    }
    return vectors;
  }

private:
  static constexpr int rowsPerBlock = 1024;

  template <typename Matrix>
  static Eigen::Block<Matrix> rowsOf(Matrix& matrix, const Block& block) {
    return matrix.block(block.begin, 0, block.end - block.begin, matrix.cols());
  }

  const Execution& execution_;
};

} // namespace

Modes lowestModes(const Sparse& matrix, int wanted, const MatrixXd& excluded,
                  const ApproximateInverse& inverse, const Execution& execution) {
  constexpr int mostSteps = 2000;
  constexpr double tolerance = 1e-10;
  const Tall tall(execution);
  // Below 0 the matrix less the eigenvalue is what should be inverted, and is nearly diagonal.
  const Eigen::ArrayXd diagonal = matrix.diagonal().cwiseAbs();
  const double softest = inverse(inverse(Eigen::VectorXd::Ones(matrix.rows())).normalized()).norm();
  const auto inverseOf = [&](MatrixXd vectors, const Eigen::VectorXd& values) {
    execution.forEach(static_cast<int>(vectors.cols()), 1, [&](int k) {
      const Eigen::VectorXd given = vectors.col(k);
      const double shift = std::max(0.0, -values[k]);
      vectors.col(k) = inverse(given) / (1 + shift * softest);
      if (shift * softest > 0.1) {
        vectors.col(k).array() += given.array() / (diagonal + shift);
      }
    });
    return vectors;
  };
  // Some more than are wanted keep a cluster of values from slowing the last.
  Random random(0);
  MatrixXd news = MatrixXd::NullaryExpr(matrix.rows(), wanted + 2 + wanted / 3,
                                        [&random] { return random.uniform() - 0.5; });
  MatrixXd basis(matrix.rows(), 0);
  MatrixXd images = basis;
  Eigen::Index width = 0;
  Modes modes{Eigen::VectorXd(), basis, false};
  for (int step = 0; step < mostSteps && !modes.converged; ++step) {
    news = tall.orthonormal(std::move(news), beside(excluded, basis));
    if (news.cols() == 0) {
      modes.converged = true;
      break;
    }
    width = step == 0 ? news.cols() : width;
    basis = beside(basis, news);
    images = beside(images, symmetricProduct(matrix, news, execution));
    const Spectrum ritz(tall.inner(basis, images));

    // The next basis is the best vectors, and what else it takes to span the last best.
    const MatrixXd best = ritz.eigenvectors().leftCols(width);
    const MatrixXd kept =
        beside(best, tall.orthonormal(MatrixXd::Identity(basis.cols(), width), best));
    basis = tall.times(basis, kept);
    images = tall.times(images, kept);

    const Eigen::VectorXd values = ritz.eigenvalues().head(width);
    MatrixXd residuals = images.leftCols(width) - basis.leftCols(width) * values.asDiagonal();
    residuals -= tall.times(excluded, tall.inner(excluded, residuals));
    news = inverseOf(residuals, values);
    const Eigen::Index found = std::min<Eigen::Index>(wanted, width);
    const double error = residuals.cwiseProduct(news).colwise().sum().head(found).maxCoeff();
    modes = {values.head(found), basis.leftCols(found),
             error <= tolerance * values.cwiseAbs().maxCoeff()};
  }
  return modes;
}

} // namespace powercells
