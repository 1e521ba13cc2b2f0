#include "algebra/Laplacian.h"

#include "algebra/ConjugateGradients.h"
#include "support/Buffer.h"
#include "support/Vector.h"

#include <numeric>

namespace powercells {
namespace {

/// A sweep passes on its news only within a block, so that blocks can be swept at once.
constexpr int nodesPerSweep = 2048;

/// A column's entries, by rising row.
class Column {
public:
  void clear() { entries_.clear(); }
  const std::vector<std::pair<int, double>>& entries() const { return entries_; }

  void add(int row, double value) {
    auto at = entries_.end();
    while (at != entries_.begin() && at[-1].first >= row) {
      --at;
    }
    if (at != entries_.end() && at->first == row) {
      at->second += value;
    } else {
      entries_.insert(at, {row, value});
    }
  }

private:
  std::vector<std::pair<int, double>> entries_;
};

/// fill(node, column) adds the entries of a node's column.
template <typename Fill>
Sparse squareByColumns(int size, const Fill& fill, const Execution& execution) {
  const auto columnsOf = [&](const Block& block) {
    Sparse run(size, block.end - block.begin);
    run.reserve(16 * run.cols());
    Column column;
    for (int node = block.begin; node < block.end; ++node) {
      column.clear();
      fill(node, column);
      run.startVec(node - block.begin);
      for (const auto& [row, value] : column.entries()) {
        run.insertBack(row, node - block.begin) = value;
      }
    }
    run.finalize();
    return run;
  };
  return sparseByColumns(size, size, 1, columnsOf, execution);
}

/// Links that follow each other are near each other, which the nodes' own numbers need not be.
Eigen::VectorXi placesOf(int nodeCount, const Entries& links) {
  Eigen::VectorXi places = Eigen::VectorXi::Constant(nodeCount, -1);
  int next = 0;
  const auto meet = [&](int node) { places[node] = places[node] < 0 ? next++ : places[node]; };
  for (const auto& link : links) {
    meet(link.row());
    meet(link.col() == Laplacian::ground ? link.row() : link.col());
  }
  for (int node = 0; node < nodeCount; ++node) {
    meet(node);
  }
  return places;
}

Sparse laplacianOf(const Eigen::VectorXi& places, const Entries& links, double leak,
                   const Execution& execution) {
  const int nodeCount = count(places);
  const auto forEachLink = [&](const auto& visit) {
    for (const auto& link : links) {
      if (link.col() == Laplacian::ground) {
        visit(places[link.row()], Laplacian::ground, link.value());
      } else if (link.row() != link.col() && link.value() > 0) {
        visit(places[link.row()], places[link.col()], link.value());
        visit(places[link.col()], places[link.row()], link.value());
      }
    }
  };
  std::vector<int> starts(nodeCount + 2);
  double total = 0;
  forEachLink([&](int from, int /*to*/, double value) {
    ++starts[from + 2];
    total += value;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<std::pair<int, double>> ends(starts.back());
  forEachLink([&](int from, int to, double value) { ends[starts[from + 1]++] = {to, value}; });
  const double usual = total > 0 ? total / nodeCount : 1;
  const auto fill = [&](int node, Column& column) {
    double diagonal = 0;
    for (int at = starts[node]; at < starts[node + 1]; ++at) {
      if (ends[at].first != Laplacian::ground) {
        column.add(ends[at].first, -ends[at].second);
      }
      diagonal += ends[at].second;
    }
    column.add(node, diagonal > 0 ? (1 + leak) * diagonal : usual);
  };
  return squareByColumns(nodeCount, fill, execution);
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
      if (groups[link.index()] < 0 && -link.value() > 0.25 * strongest[link.index()].first) {
        groups[link.index()] = next;
        leads = true;
      }
    }
    int& group = leads ? groups[node] : groups[strongest[node].second];
    groups[node] = group = group >= 0 ? group : next++;
  }
  return groups;
}

Sparse merged(const Sparse& matrix, const Eigen::VectorXi& groups, const Execution& execution) {
  std::vector<int> firsts(groups.maxCoeff() + 1, -1);
  std::vector<int> nexts(groups.size());
  for (int node = 0; node < count(groups); ++node) {
    nexts[node] = std::exchange(firsts[groups[node]], node);
  }
  const auto fill = [&](int group, Column& column) {
    for (int node = firsts[group]; node >= 0; node = nexts[node]) {
      for (Sparse::InnerIterator link(matrix, node); link; ++link) {
        column.add(groups[link.index()], link.value());
      }
    }
  };
  return squareByColumns(count(firsts), fill, execution);
}

/// What a sweep multiplies each node's residual by. Two nodes that blocks part would each make up
/// for all that the other lacks, and swing for ever, so such links count extra.
Eigen::VectorXd gainsOf(const Sparse& matrix, const Execution& execution) {
  Eigen::VectorXd gains(matrix.cols());
  execution.forEach(count(gains), nodesPerSweep, [&](int node) {
    double stiffness = 0;
    for (Sparse::InnerIterator link(matrix, node); link; ++link) {
      stiffness += link.index() == node                                   ? link.value()
                   : link.index() / nodesPerSweep != node / nodesPerSweep ? -link.value() / 2
                                                                          : 0;
    }
    gains[node] = 1 / stiffness;
  });
  return gains;
}

/// Gauss and Seidel's sweep from 0, in place. The one that goes back is the other's mirror image.
template <bool GoesBack>
void sweep(const Sparse& matrix, const Eigen::VectorXd& gains, Eigen::VectorXd& values,
           const Execution& execution) {
  constexpr int stride = GoesBack ? -1 : 1;
  const int* const rows = matrix.innerIndexPtr();
  execution.forEachBlock(count(values), nodesPerSweep, [&](const Block& block) {
    for (int k = 0; k < block.end - block.begin; ++k) {
      const int node = GoesBack ? block.end - 1 - k : block.begin + k;
      int at = GoesBack ? matrix.outerIndexPtr()[node + 1] - 1 : matrix.outerIndexPtr()[node];
      double rest = values[node];
      for (; rows[at] != node; at += stride) {
        if (GoesBack ? rows[at] < block.end : rows[at] >= block.begin) {
          rest -= matrix.valuePtr()[at] * values[rows[at]];
        }
      }
      values[node] = rest * gains[node];
    }
  });
}

} // namespace

Laplacian::Laplacian(int nodeCount, const Entries& links, double leak, int dimension,
                     const Execution& execution)
    : execution_(execution), places_(placesOf(nodeCount, links)) {
  const int small = dimension == 2 ? 3000 : nodeCount <= 600 ? 600 : 300;
  levels_.reserve(32);
  levels_.emplace_back().matrix = laplacianOf(places_, links, leak, execution);
  while (levels_.back().matrix.cols() > small) {
    execution.checkpoint();
    Level& level = levels_.back();
    level.gains = gainsOf(level.matrix, execution);
    level.groups = groupsOf(level.matrix);
    // Nodes without links never merge, but neither do they fill in.
    if (10 * Eigen::Index{level.groups.maxCoeff()} > 7 * level.matrix.cols()) {
      break;
    }
    Sparse coarse = merged(level.matrix, level.groups, execution);
    levels_.emplace_back().matrix.swap(coarse);
  }
  coarsest_.compute(levels_.back().matrix);
}

Eigen::VectorXd Laplacian::cycle(int depth, const Eigen::VectorXd& sources) const {
  if (depth + 1 == count(levels_)) {
    return coarsest_.solve(sources);
  }
  const auto& [matrix, gains, groups] = levels_[depth];
  Eigen::VectorXd solution = sources;
  sweep<false>(matrix, gains, solution, execution_);
  const Eigen::VectorXd residual = sources - symmetricProduct(matrix, solution, execution_);
  Eigen::VectorXd coarse = Eigen::VectorXd::Zero(levels_[depth + 1].matrix.cols());
  for (int node = 0; node < groups.size(); ++node) {
    coarse[groups[node]] += residual[node];
  }
  // Steps between groups make the coarse graph too stiff.
  solution += 1.4 * cycle(depth + 1, coarse)(groups);
  Eigen::VectorXd correction = sources - symmetricProduct(matrix, solution, execution_);
  sweep<true>(matrix, gains, correction, execution_);
  return solution + correction;
}

Eigen::VectorXd Laplacian::inPlaces(const Eigen::VectorXd& values) const {
  Eigen::VectorXd placed(values.size());
  placed(places_) = values;
  return placed;
}

Eigen::VectorXd Laplacian::approximate(const Eigen::VectorXd& sources) const {
  return cycle(0, inPlaces(sources))(places_);
}

Eigen::VectorXd Laplacian::solve(const Eigen::VectorXd& sources, double reduction) const {
  constexpr int mostSteps = 300;
  const double enough = reduction * sources.norm();
  const Eigen::VectorXd solution = conjugateGradients<Eigen::VectorXd>(
      inPlaces(sources),
      [&](const Eigen::VectorXd& values) {
        return symmetricProduct(levels_[0].matrix, values, execution_);
      },
      [&](const Eigen::VectorXd& residual, Eigen::VectorXd& guess) {
        return residual.norm() > enough && (guess = cycle(0, residual), true);
      },
      mostSteps);
  return solution(places_);
}

} // namespace powercells
