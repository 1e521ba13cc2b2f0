#include "algebra/QuasiNewton.h"

#include "support/Compiler.h"
#include "support/Vector.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace powercells {
namespace {

constexpr int capacity = 7;

/// Values are summed in pieces that fit the fastest cache, and keep the rounding of floats small.
constexpr int pieceSize = 1024;
constexpr int valuesPerBlock = 4 * pieceSize;

POWERCELLS_INLINE float widened(float value) {
  return value;
}

/// Eigen's own conversion keeps a loop from being vectorised.
POWERCELLS_INLINE float widened(Eigen::bfloat16 value) {
  const std::uint32_t bits = std::uint32_t{value.value} << 16U;
  float wide = 0;
  std::memcpy(&wide, &bits, sizeof wide);
  return wide;
}

/// In an order that is the same for any width of vectors.
template <typename First, typename Second>
POWERCELLS_VECTORISED double dotOfPieces(const First* a, const Second* b, int size) {
  constexpr int width = 32;
  std::array<float, width> sums{};
  int first = 0;
  for (; first + width <= size; first += width) {
    for (int k = 0; k < width; ++k) {
      sums[k] += widened(a[first + k]) * widened(b[first + k]);
    }
  }
  for (int k = 0; first + k < size; ++k) {
    sums[k] += widened(a[first + k]) * widened(b[first + k]);
  }
  std::array<float, 4> fewer{};
  for (int k = 0; k < width; ++k) {
    fewer[k % 4] += sums[k];
  }
  return std::accumulate(fewer.begin(), fewer.end(), 0.0);
}

POWERCELLS_VECTORISED void addToPiece(float share, const Eigen::bfloat16* values, int size,
                                      float* sums) {
  for (int k = 0; k < size; ++k) {
    sums[k] += share * widened(values[k]);
  }
}

/// To the nearest, for finite values.
POWERCELLS_VECTORISED void narrow(const float* values, int size, Eigen::bfloat16* narrowed) {
  for (int k = 0; k < size; ++k) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, values + k, sizeof bits);
    narrowed[k].value = static_cast<std::uint16_t>((bits + 0x8000U) >> 16U);
  }
}

/// Sums addTo(begin, size, sums) over the pieces of the values.
template <typename AddTo>
Eigen::VectorXd sumOverPieces(int valueCount, int sumCount, const AddTo& addTo,
                              const Execution& execution) {
  // A process may have no values, and Eigen cannot take the rows of a matrix with no columns.
  Eigen::MatrixXd byBlock =
      Eigen::MatrixXd::Zero(sumCount, std::max(blockCount(valueCount, valuesPerBlock), 1));
  execution.forEachBlock(valueCount, valuesPerBlock, [&](const Block& block) {
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(sumCount);
    for (int begin = block.begin; begin < block.end; begin += pieceSize) {
      addTo(begin, std::min(pieceSize, block.end - begin), sums);
    }
    byBlock.col(block.index) = sums;
  });
  Eigen::VectorXd sums = byBlock.rowwise().sum();
  execution.owners().sum(sums);
  return sums;
}

} // namespace

double dot(const Direction& a, const Direction& b, const Execution& execution) {
  const auto addTo = [&](int begin, int size, Eigen::VectorXd& sums) {
    sums[0] += dotOfPieces(a.data() + begin, b.data() + begin, size);
  };
  return sumOverPieces(count(a), 1, addTo, execution)[0];
}

template <typename Matrix>
Eigen::VectorXd QuasiNewton::products(const std::vector<Stored>& list, const Matrix& other) const {
  const auto addTo = [&](int begin, int size, Eigen::VectorXd& sums) {
    for (int k = 0; k < count(list); ++k) {
      sums[k] += dotOfPieces(list[k].data() + begin, other.data() + begin, size);
    }
  };
  return sumOverPieces(count(other), count(list), addTo, execution_);
}

void QuasiNewton::addCombination(const std::vector<Stored>& list, const Eigen::VectorXd& shares,
                                 float ownShare, Direction& sum) const {
  execution_.forEachBlock(count(sum), valuesPerBlock, [&](const Block& block) {
    for (int begin = block.begin; begin < block.end; begin += pieceSize) {
      const int size = std::min(pieceSize, block.end - begin);
      Eigen::VectorXf::Map(sum.data() + begin, size) *= ownShare;
      for (int k = 0; k < count(list); ++k) {
        addToPiece(static_cast<float>(shares[k]), list[k].data() + begin, size, sum.data() + begin);
      }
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
  const bool keepsScale = count(steps_) == capacity && pairsPerScale_ > 1;
  if (!keepsScale || ++pairCount_ % pairsPerScale_ == 0) {
    const double suggested = curvature / preconditioner.squaredNorm(gradientChange);
    scale_ = keepsScale ? std::sqrt(scale_ * suggested) : suggested;
  }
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
  execution_.forEachBlock(count(step), valuesPerBlock, [&](const Block& block) {
    const int size = block.end - block.begin;
    narrow(step.data() + block.begin, size, steps_.back().data() + block.begin);
    narrow(gradientChange.data() + block.begin, size, changes_.back().data() + block.begin);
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
