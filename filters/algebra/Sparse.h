#pragma once

#include "support/Execution.h"

#include <Eigen/SparseCore>

#include <algorithm>
#include <limits>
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

/// Joins the runs of columns that `columnsOf(block)` makes, on all threads. Eigen would work on
/// one, and could not be aborted. Each of the items is `width` columns.
template <typename ColumnsOf>
Sparse sparseByColumns(Eigen::Index rows, int items, int width, const ColumnsOf& columnsOf,
                       const Execution& execution) {
  // Each run costs Eigen a pass over all the rows.
  const int blockSize = std::max(512, items / 256);
  std::vector<Sparse> runs(blockCount(items, blockSize));
  execution.forEachBlock(items, blockSize, [&](const Block& block) {
    Sparse run = columnsOf(block);
    run.makeCompressed();
    runs[block.index].swap(run);
  });
  Sparse matrix(rows, Eigen::Index{width} * items);
  int* start = matrix.outerIndexPtr();
  for (const Sparse& run : runs) {
    const int first = *start;
    if (first + run.nonZeros() > std::numeric_limits<int>::max()) {
      throw std::bad_alloc();
    }
    for (int column = 1; column <= run.cols(); ++column) {
      *++start = first + run.outerIndexPtr()[column];
    }
  }
  matrix.resizeNonZeros(*start);
  execution.forEachBlock(items, blockSize, [&](const Block& block) {
    Sparse run;
    run.swap(runs[block.index]);
    const int first = matrix.outerIndexPtr()[Eigen::Index{width} * block.begin];
    std::copy_n(run.innerIndexPtr(), run.nonZeros(), matrix.innerIndexPtr() + first);
    std::copy_n(run.valuePtr(), run.nonZeros(), matrix.valuePtr() + first);
  });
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
