#include "solver/algebra/QuasiNewton.h"

#include "support/Vector.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr int capacity = 7;

/// Values are converted and summed in pieces that fit the fastest cache.
constexpr int pieceSize = 1024;
constexpr int valuesPerBlock = 8 * pieceSize;
using Piece = Eigen::Matrix<float, Eigen::Dynamic, 1, 0, pieceSize>;

template <typename Matrix>
Piece pieceOf(const Matrix& matrix, int begin, int end) {
  Piece piece(std::min(pieceSize, end - begin));
  std::transform(matrix.data() + begin, matrix.data() + begin + piece.size(), piece.data(),
                 [](auto value) { return static_cast<float>(value); });
  return piece;
}

/// Sums addTo(begin, end, sums) over the pieces of the values.
template <typename AddTo>
Eigen::VectorXd sumOverPieces(int valueCount, int sumCount, const AddTo& addTo,
                              const Execution& execution) {
  // A process may have no values, and Eigen cannot take the rows of a matrix with no columns.
  Eigen::MatrixXd byBlock =
      Eigen::MatrixXd::Zero(sumCount, std::max(blockCount(valueCount, valuesPerBlock), 1));
  execution.forEachBlock(valueCount, valuesPerBlock, [&](const Block& block) {
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(sumCount);
    for (int begin = block.begin; begin < block.end; begin += pieceSize) {
      addTo(begin, block.end, sums);
    }
    byBlock.col(block.index) = sums;
  });
  Eigen::VectorXd sums = byBlock.rowwise().sum();
  execution.owners().sum(sums);
  return sums;
}

} // namespace

double dot(const Direction& a, const Direction& b, const Execution& execution) {
  const auto addTo = [&](int begin, int end, Eigen::VectorXd& sums) {
    sums[0] += pieceOf(a, begin, end).dot(pieceOf(b, begin, end));
  };
  return sumOverPieces(count(a), 1, addTo, execution)[0];
}

template <typename Matrix>
Eigen::VectorXd QuasiNewton::products(const std::vector<Stored>& list, const Matrix& other) const {
  const auto addTo = [&](int begin, int end, Eigen::VectorXd& sums) {
    const Piece piece = pieceOf(other, begin, end);
    for (int k = 0; k < count(list); ++k) {
      sums[k] += pieceOf(list[k], begin, end).dot(piece);
    }
  };
  return sumOverPieces(count(other), count(list), addTo, execution_);
}

void QuasiNewton::addCombination(const std::vector<Stored>& list, const Eigen::VectorXd& shares,
                                 float ownShare, Direction& sum) const {
  execution_.forEachBlock(count(sum), valuesPerBlock, [&](const Block& block) {
    for (int begin = block.begin; begin < block.end; begin += pieceSize) {
      Piece piece = ownShare * pieceOf(sum, begin, block.end);
      for (int k = 0; k < count(list); ++k) {
        piece += static_cast<float>(shares[k]) * pieceOf(list[k], begin, block.end);
      }
      std::copy(piece.begin(), piece.end(), sum.data() + begin);
    }
  });
}

void QuasiNewton::clear() {
  steps_.clear();
  changes_.clear();
  curvatures_.resize(0, 0);
  scale_ = 1;
}

void QuasiNewton::remember(const Direction& step, const Direction& gradientChange,
                           const Preconditioner& preconditioner) {
  const double curvature = dot(step, gradientChange, execution_);
  if (!(curvature > 0)) {
    return;
  }
  scale_ = curvature / preconditioner.squaredNorm(gradientChange);
  if (count(steps_) == capacity) {
    std::rotate(steps_.begin(), steps_.begin() + 1, steps_.end());
    std::rotate(changes_.begin(), changes_.begin() + 1, changes_.end());
    curvatures_.topLeftCorner(capacity - 1, capacity - 1) =
        curvatures_.bottomRightCorner(capacity - 1, capacity - 1).eval();
  } else {
    steps_.emplace_back(step.rows(), step.cols());
    changes_.emplace_back(step.rows(), step.cols());
    curvatures_.conservativeResizeLike(Eigen::MatrixXd::Zero(count(steps_), count(steps_)));
  }
  execution_.forEach(count(step), valuesPerBlock, [&](int k) {
    steps_.back()(k) = Eigen::bfloat16(step(k));
    changes_.back()(k) = Eigen::bfloat16(gradientChange(k));
  });
  curvatures_.rightCols<1>() = products(steps_, changes_.back());
}

void QuasiNewton::keepColumns(const std::vector<int>& columns) {
  if (steps_.empty()) {
    return;
  }
  std::vector<bool> isKept(steps_[0].cols());
  for (const int column : columns) {
    isKept[column] = true;
  }
  // Each process takes off what its own columns gave.
  if (execution_.owners().own() != 0) {
    curvatures_.setZero();
  }
  for (int column = 0; column < count(isKept); ++column) {
    for (int j = 0; j < count(steps_) && !isKept[column]; ++j) {
      for (int i = 0; i <= j; ++i) {
        curvatures_(i, j) -=
            steps_[i].col(column).cast<double>().dot(changes_[j].col(column).cast<double>());
      }
    }
  }
  execution_.owners().sum(curvatures_);
  execution_.forEach(2 * count(steps_), count(isKept) < valuesPerBlock ? 2 * capacity : 1,
                     [&](int k) {
                       Stored& stored = (k % 2 == 0 ? steps_ : changes_)[k / 2];
                       for (int column = 0; column < count(columns); ++column) {
                         stored.col(column) = stored.col(columns[column]);
                       }
                       stored.conservativeResize(Eigen::NoChange, count(columns));
                     });
}

/// The two loops of L-BFGS are two triangular solves (Byrd, Nocedal and Schnabel 1994).
void QuasiNewton::findStep(const Direction& gradient, const Preconditioner& preconditioner,
                           Direction& step) const {
  // Rounding, or the loss of a column, may have left a pair that is not convex. It gets no share.
  Eigen::MatrixXd triangle = curvatures_;
  const Eigen::ArrayXd diagonal = curvatures_.diagonal();
  triangle.diagonal() = (diagonal > 0).select(diagonal, infinity);
  const Eigen::VectorXd first =
      triangle.triangularView<Eigen::Upper>().solve(products(steps_, gradient));

  step = gradient;
  addCombination(changes_, scale_ * first, static_cast<float>(-scale_), step);
  preconditioner.apply(step);
  const Eigen::VectorXd pull = (diagonal * first.array()).matrix() + products(changes_, step);
  addCombination(steps_, -triangle.transpose().triangularView<Eigen::Lower>().solve(pull), 1, step);
}

} // namespace powercells
