#include "algebra/Laplacian.h"

#include "Cases.h"
#include "algebra/PartialLaplacian.h"

namespace powercells::testing {
namespace {

/// A square grid whose conductances span six decades.
TEST(Laplacian, SolvesAGraphOfVeryUnequalLinks) {
  constexpr int side = 120;
  Random random(0);
  Entries links;
  for (int node = 0; node < side * side; ++node) {
    for (const int other : {node % side + 1 < side ? node + 1 : -1, node - side}) {
      if (other >= 0) {
        links.emplace_back(node, other, std::pow(1e6, random.uniform()));
      }
    }
  }
  const auto flowsOf = [&](const Eigen::VectorXd& potentials) {
    Eigen::VectorXd flows = Eigen::VectorXd::Zero(potentials.size());
    for (const auto& link : links) {
      const double flow = link.value() * (potentials[link.row()] - potentials[link.col()]);
      flows[link.row()] += flow;
      flows[link.col()] -= flow;
    }
    return flows;
  };
  const Eigen::VectorXd sources = flowsOf(
      Eigen::VectorXd::NullaryExpr(Eigen::Index{side} * side, [&] { return random.uniform(); }));
  const Execution execution;
  const Laplacian laplacian(side * side, links, 1e-13, 2, execution);
  EXPECT_LT((flowsOf(laplacian.solve(sources, 1e-9)) - sources).norm(), 2e-9 * sources.norm());

  // Conjugate gradients and the eigenvalue solver count on symmetry.
  const Eigen::VectorXd others = sources.reverse();
  EXPECT_NEAR(others.dot(laplacian.approximate(sources)),
              sources.dot(laplacian.approximate(others)),
              1e-9 * sources.dot(laplacian.approximate(sources)));
}

/// A chain between two given ends is a straight line. A long one is too much for the sweeps.
TEST(PartialLaplacian, SolvesBetweenGivenNodes) {
  for (const int size : {10, 5000}) {
    Entries links;
    std::vector<int> inner(size - 2);
    std::iota(inner.begin(), inner.end(), 1);
    for (int node = 1; node < size; ++node) {
      links.emplace_back(node - 1, node, 3);
    }
    Eigen::VectorXd values = Eigen::VectorXd::Unit(size, size - 1);
    PartialLaplacian(size, links, 2)
        .solve(inner, Eigen::VectorXd::Zero(size), Eigen::VectorXd::Zero(size), 1e-12, values,
               Execution());
    EXPECT_LT((values - Eigen::VectorXd::LinSpaced(size, 0, 1)).lpNorm<Eigen::Infinity>(), 1e-6);
  }
}

} // namespace
} // namespace powercells::testing
