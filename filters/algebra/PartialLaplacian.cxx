#include "algebra/PartialLaplacian.h"

#include "algebra/ConjugateGradients.h"
#include "algebra/Laplacian.h"
#include "support/Span.h"
#include "support/Vector.h"

#include <numeric>

namespace powercells {
namespace {

using Eigen::VectorXd;

/// Keeps a part with no given node from drifting without end.
constexpr double leakOfAPart = 1e-13;

/// A symmetric matrix with 1 on its diagonal, by what lies before that in each row.
struct UnitMatrix {
  std::vector<int> starts{0};
  std::vector<std::pair<int, double>> entries;

  /// Solves with the lower triangle, in place.
  void sweepDown(VectorXd& values) const {
    for (int row = 0; row < values.size(); ++row) {
      double rest = values[row];
      for (int at = starts[row]; at < starts[row + 1]; ++at) {
        rest -= entries[at].second * values[entries[at].first];
      }
      values[row] = rest;
    }
  }

  void sweepUp(VectorXd& values) const {
    for (int row = count(values) - 1; row >= 0; --row) {
      const double own = values[row];
      for (int at = starts[row]; at < starts[row + 1]; ++at) {
        values[entries[at].first] -= entries[at].second * own;
      }
    }
  }

  /// Conjugate gradients between those sweeps, which then need no product of their own (Eisenstat
  /// 1981). Returns whether so many steps shrank the residual by the reduction.
  bool solve(VectorXd& values, double reduction, int mostSteps) const {
    sweepDown(values);
    const double enough = reduction * reduction * values.squaredNorm();
    VectorXd up;
    const auto times = [&](const VectorXd& direction) {
      up = direction;
      sweepUp(up);
      VectorXd product = direction - up;
      sweepDown(product);
      product += up;
      return product;
    };
    bool isSolved = false;
    const auto goesOn = [&](const VectorXd& residual, VectorXd& guess) {
      guess = residual;
      isSolved = residual.squaredNorm() <= enough;
      return !isSolved;
    };
    values = conjugateGradients(values, times, goesOn, mostSteps + 1);
    sweepUp(values);
    return isSolved;
  }
};

} // namespace

PartialLaplacian::PartialLaplacian(int nodeCount, Entries links, int dimension)
    : links_(std::move(links)), dimension_(dimension), grounds_(VectorXd::Zero(nodeCount)),
      starts_(nodeCount + 2) {
  for (const auto& link : links_) {
    grounds_[link.row()] += link.col() == Laplacian::ground ? link.value() : 0;
  }
  const auto forEachEnd = [&](const auto& visit) {
    for (const auto& link : links_) {
      if (link.row() != link.col() && link.col() != Laplacian::ground && link.value() > 0) {
        visit(link.row(), link.col(), link.value());
        visit(link.col(), link.row(), link.value());
      }
    }
  };
  forEachEnd([&](int from, int /*to*/, double /*value*/) { ++starts_[from + 2]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  ends_.resize(starts_.back());
  forEachEnd([&](int from, int to, double value) { ends_[starts_[from + 1]++] = {to, value}; });
}

VectorXd PartialLaplacian::operator*(const VectorXd& values) const {
  VectorXd flows = grounds_.cwiseProduct(values);
  for (int node = 0; node < values.size(); ++node) {
    for (int at = starts_[node]; at < starts_[node + 1]; ++at) {
      flows[node] += ends_[at].second * (values[node] - values[ends_[at].first]);
    }
  }
  return flows;
}

/// Where given nodes are near, a few sweeps are far quicker than making a Laplacian.
void PartialLaplacian::solve(const std::vector<int>& unknown, const VectorXd& sources,
                             const VectorXd& leaks, double tolerance, VectorXd& values,
                             const Execution& execution) const {
  constexpr int mostSweeps = 80;
  const VectorXd lacks = (sources - *this * values - leaks.cwiseProduct(values))(unknown);
  if (!(lacks.norm() > tolerance)) {
    return;
  }
  std::vector<int> rows(values.size(), Laplacian::ground);
  VectorXd scales(unknown.size());
  UnitMatrix matrix;
  matrix.entries.reserve(ends_.size() / 2);
  for (int row = 0; row < count(unknown); ++row) {
    const Span<const std::pair<int, double>> ends{
        ends_.data() + starts_[unknown[row]], starts_[unknown[row] + 1] - starts_[unknown[row]]};
    double diagonal = grounds_[unknown[row]] + leaks[unknown[row]];
    for (const auto& end : ends) {
      diagonal += end.second;
    }
    scales[row] = diagonal > 0 ? 1 / std::sqrt((1 + leakOfAPart) * diagonal) : 0;
    for (const auto& [node, conductance] : ends) {
      if (rows[node] != Laplacian::ground) {
        matrix.entries.emplace_back(rows[node], -conductance * scales[row] * scales[rows[node]]);
      }
    }
    matrix.starts.push_back(count(matrix.entries));
    rows[unknown[row]] = row;
  }
  const double reduction = tolerance / lacks.norm();
  if (VectorXd change = scales.cwiseProduct(lacks); matrix.solve(change, reduction, mostSweeps)) {
    values(unknown) += scales.cwiseProduct(change);
    return;
  }
  Entries among;
  for (const int node : unknown) {
    if (leaks[node] > 0) {
      among.emplace_back(rows[node], Laplacian::ground, leaks[node]);
    }
  }
  for (const auto& link : links_) {
    const auto [low, high] = std::minmax(
        {rows[link.row()], link.col() == Laplacian::ground ? link.col() : rows[link.col()]});
    if (high != Laplacian::ground) {
      among.emplace_back(high, low, link.value());
    }
  }
  values(unknown) +=
      Laplacian(count(unknown), among, leakOfAPart, dimension_, execution).solve(lacks, reduction);
}

} // namespace powercells
