#include "solver/algebra/Laplacian.h"

#include "support/Vector.h"

namespace powercells {
namespace {

Sparse laplacianOf(int nodeCount, const Entries& links, double leak) {
  Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(nodeCount);
  Entries entries;
  entries.reserve(2 * links.size() + nodeCount);
  for (const auto& link : links) {
    if (link.row() != link.col() && link.value() > 0) {
      entries.emplace_back(link.row(), link.col(), -link.value());
      entries.emplace_back(link.col(), link.row(), -link.value());
      diagonal[link.row()] += link.value();
      diagonal[link.col()] += link.value();
    }
  }
  const double usual = diagonal.sum() > 0 ? diagonal.mean() : 1;
  for (int node = 0; node < nodeCount; ++node) {
    entries.emplace_back(node, node, diagonal[node] > 0 ? (1 + leak) * diagonal[node] : usual);
  }
  return sparseFrom(nodeCount, nodeCount, entries);
}

/// Each node takes in the free neighbours that depend much on it, or else joins its strongest.
Eigen::VectorXi groupsOf(const Sparse& matrix) {
  const auto size = static_cast<int>(matrix.cols());
  std::vector<std::pair<double, int>> strongest(size);
  for (int node = 0; node < size; ++node) {
    strongest[node] = {0, node};
    for (Sparse::InnerIterator link(matrix, node); link; ++link) {
      strongest[node] = std::max(strongest[node], {-link.value(), link.index()});
    }
  }
  Eigen::VectorXi groups = Eigen::VectorXi::Constant(size, -1);
  for (int node = 0, next = 0; node < size; ++node) {
    if (groups[node] >= 0) {
      continue;
    }
    bool leads = false;
    for (Sparse::InnerIterator link(matrix, node); link; ++link) {
      if (groups[link.index()] < 0 && -link.value() > 0.5 * strongest[link.index()].first) {
        groups[link.index()] = next;
        leads = true;
      }
    }
    int& group = leads ? groups[node] : groups[strongest[node].second];
    groups[node] = group = group >= 0 ? group : next++;
  }
  return groups;
}

Sparse merged(const Sparse& matrix, const Eigen::VectorXi& groups) {
  Entries entries;
  entries.reserve(matrix.nonZeros());
  for (int node = 0; node < matrix.cols(); ++node) {
    for (Sparse::InnerIterator link(matrix, node); link; ++link) {
      entries.emplace_back(groups[link.index()], groups[node], link.value());
    }
  }
  return sparseFrom(groups.maxCoeff() + 1, groups.maxCoeff() + 1, entries);
}

} // namespace

Laplacian::Laplacian(int nodeCount, const Entries& links, double leak, int dimension,
                     const Execution& execution)
    : execution_(execution) {
  const int small = dimension == 2 ? 20'000 : nodeCount <= 1500 ? 1500 : 500;
  levels_.reserve(32);
  levels_.emplace_back().matrix = laplacianOf(nodeCount, links, leak);
  while (levels_.back().matrix.cols() > small) {
    execution.checkpoint();
    Level& level = levels_.back();
    level.groups = groupsOf(level.matrix);
    // Nodes without links never merge, but neither do they fill in.
    if (10 * Eigen::Index{level.groups.maxCoeff()} > 7 * level.matrix.cols()) {
      break;
    }
    Sparse coarse = merged(level.matrix, level.groups);
    levels_.emplace_back().matrix.swap(coarse);
  }
  coarsest_.compute(levels_.back().matrix);
}

Eigen::VectorXd Laplacian::cycle(int depth, const Eigen::VectorXd& sources) const {
  if (depth + 1 == count(levels_)) {
    return coarsest_.solve(sources);
  }
  const auto& [matrix, groups] = levels_[depth];
  // Gauss and Seidel's sweep on the way down, and its mirror image on the way up.
  Eigen::VectorXd solution = sources;
  matrix.triangularView<Eigen::Lower>().solveInPlace(solution);
  const Eigen::VectorXd residual = sources - symmetricProduct(matrix, solution, execution_);
  Eigen::VectorXd coarse = Eigen::VectorXd::Zero(levels_[depth + 1].matrix.cols());
  for (int node = 0; node < groups.size(); ++node) {
    coarse[groups[node]] += residual[node];
  }
  // Steps between groups make the coarse graph too stiff.
  coarse = 1.4 * cycle(depth + 1, coarse);
  solution += coarse(groups);
  Eigen::VectorXd correction = sources - symmetricProduct(matrix, solution, execution_);
  matrix.triangularView<Eigen::Upper>().solveInPlace(correction);
  return solution + correction;
}

Eigen::VectorXd Laplacian::solve(const Eigen::VectorXd& sources, double reduction) const {
  constexpr int mostSteps = 300;
  Eigen::VectorXd solution = Eigen::VectorXd::Zero(sources.size());
  Eigen::VectorXd residual = sources;
  Eigen::VectorXd direction = solution;
  double last = infinity;
  for (int step = 0; step < mostSteps && residual.norm() > reduction * sources.norm(); ++step) {
    const Eigen::VectorXd guess = approximate(residual);
    const double alignment = residual.dot(guess);
    direction = guess + alignment / std::exchange(last, alignment) * direction;
    const Eigen::VectorXd response = symmetricProduct(levels_[0].matrix, direction, execution_);
    const double length = alignment / direction.dot(response);
    if (!(length > 0 && length < infinity)) {
      break;
    }
    solution += length * direction;
    residual -= length * response;
  }
  return solution;
}

} // namespace powercells
