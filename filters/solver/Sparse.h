#pragma once

#include "support/Execution.h"

#include <Eigen/SparseCore>

#include <algorithm>
#include <utility>
#include <vector>

namespace powercells {

using Sparse = Eigen::SparseMatrix<double>;
using Entries = std::vector<Eigen::Triplet<double>>;

/// Entries at one place are summed.
inline Sparse sparseFrom(Eigen::Index rows, Eigen::Index columns, const Entries& entries) {
  Sparse matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// The product of a symmetric matrix with some vectors, on all threads.
template <typename Dense>
Dense symmetricProduct(const Sparse& matrix, const Dense& vectors, const Execution& execution) {
  Dense product(vectors.rows(), vectors.cols());
  const auto rowsPerBlock = static_cast<int>(1 + 30'000 * matrix.cols() / (matrix.nonZeros() + 1));
  execution.forEachBlock(static_cast<int>(matrix.cols()), rowsPerBlock, [&](const Block& block) {
    product.middleRows(block.begin, block.end - block.begin).noalias() =
        matrix.middleCols(block.begin, block.end - block.begin).transpose() * vectors;
  });
  return product;
}

} // namespace powercells
