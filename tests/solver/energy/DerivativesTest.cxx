#include "solver/energy/Derivatives.h"

#include "Densities.h"
#include "solver/descent/Stability.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Solver.h"

#include <Eigen/Eigenvalues>

namespace powercells::testing {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

template <typename T>
class Differences : public ::testing::Test {};
TYPED_TEST_SUITE(Differences, Dimensions);

/// A random density, domain and cost, with a state in which every cell has mass.
template <int D>
struct Specimen {
  Random random;
  ConvexMedium<D> medium{anyDensity<D>(-0.3, random)};
  Cost cost;
  State<D> state;
  Execution execution;

  Specimen(int trial, int iterations) : random(trial) {
    const std::array shapes{Cost::powerLaw(0.6), Cost::entropy(), Cost(), Cost::powerLaw(0)};
    const Cost& shape = shapes[trial % shapes.size()];
    cost = shape.isNone() ? shape : shape.withLambda(idealLambda(medium, shape, 30));
    state = minimiseEnergy(medium, cost, anyGenerators<D>(2 + below(10, random), 0, random),
                           {Method::Newton, iterations, 1e-12}, execution)
                .state;
  }

  FaceIntegrals<D> evaluate(State<D>& some) const {
    Evaluator<D> evaluator(medium, cost, random, execution);
    evaluator.evaluate(some);
    return evaluator.facesOf(some, {false, true});
  }

  Derivatives<D> derivativesAt(State<D>& some) const {
    return {some, evaluate(some), cost, execution};
  }

  /// Central differences of a function of the state and its derivatives.
  template <typename Function>
  MatrixXd differencesOf(const Function& function) const {
    constexpr double step = 1e-7;
    MatrixXd result;
    for (int k = 0; k < (D + 1) * state.size(); ++k) {
      const auto at = [&](double offset) -> VectorXd {
        State<D> moved = state;
        Generator<D>& generator = moved.generators[k / (D + 1)];
        (k % (D + 1) < D ? generator.position[k % (D + 1)] : generator.weight) += offset;
        return function(moved, derivativesAt(moved));
      };
      const VectorXd column = (at(step) - at(-step)) / (2 * step);
      result.conservativeResize(column.size(), k + 1);
      result.col(k) = column;
    }
    return result;
  }
};

void expectClose(const MatrixXd& actual, const MatrixXd& expected) {
  EXPECT_LE((actual - expected).norm(), 1e-6 * expected.norm() + 1e-8);
}

template <int D>
VectorXd variablesOf(const State<D>& state) {
  VectorXd variables((D + 1) * state.size());
  for (int i = 0; i < state.size(); ++i) {
    byGenerator<D>(variables).col(i) << state.generators[i].position, state.generators[i].weight;
  }
  return variables;
}

TYPED_TEST(Differences, MatchTheFirstDerivativesAnywhere) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 60 : 20) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Specimen<D> at(trial, 1);
    const Derivatives<D> exact = at.derivativesAt(at.state);
    expectClose(exact.ofMasses(), at.differencesOf([](const State<D>& state, const auto&) {
      return VectorXd::NullaryExpr(state.size(), [&](Eigen::Index i) { return state.cell(i).mass; })
          .eval();
    }));
    expectClose(exact.ofLloydMaps(), at.differencesOf([](const State<D>& state, const auto& here) {
      return (variablesOf(state) + here.lloydStep()).eval();
    }));
    expectClose(exact.energyGradient().transpose(),
                at.differencesOf([&](const State<D>& state, const auto&) {
                  return VectorXd::Constant(1, assess(state, at.cost, at.execution).energy);
                }));
  }
}

TYPED_TEST(Differences, MatchTheHessianAtACriticalPoint) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 60 : 20) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Specimen<D> at(trial, 300);
    const Derivatives<D> exact = at.derivativesAt(at.state);
    ASSERT_LE(assess(at.state, at.cost, at.execution).residual, 1e-11);
    const MatrixXd hessian = exact.energyHessian();
    EXPECT_LE((hessian - hessian.transpose()).norm(), 1e-15 * hessian.norm());
    expectClose(hessian, at.differencesOf(
                             [](const auto&, const auto& here) { return here.energyGradient(); }));
  }
}

/// Motions that change nothing add the eigenvalue 0 to the Hessian, and 1 to the Lloyd maps.
std::vector<double> sortedWithout(double idle, const VectorXd& values) {
  std::vector<double> rest;
  std::copy_if(values.begin(), values.end(), std::back_inserter(rest),
               [idle](double value) { return std::abs(value - idle) > 1e-9; });
  std::sort(rest.begin(), rest.end());
  return rest;
}

TYPED_TEST(Differences, ModesAreThoseOfTheDenseMatrices) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 60 : 20) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Specimen<D> at(trial, 300);
    const FaceIntegrals<D> faces = at.evaluate(at.state);
    const Stability<D> stability(at.state, faces, at.cost, at.execution);
    const Derivatives<D> exact = at.derivativesAt(at.state);
    const MatrixXd hessian = exact.energyHessian();
    const Modes modes = stability.energyModes(3);
    const std::vector<double> found = sortedWithout(0, modes.values);
    const std::vector<double> all =
        sortedWithout(0, hessian.selfadjointView<Eigen::Lower>().eigenvalues());
    ASSERT_TRUE(modes.converged);
    for (int k = 0; k < count(found); ++k) {
      EXPECT_NEAR(found[k], all[k], 1e-8);
    }
    EXPECT_LE((hessian * modes.vectors - modes.vectors * modes.values.asDiagonal()).norm(), 1e-4);
    if (const double rate = stability.slowest().rate; rate < 1 - 1e-9) {
      EXPECT_NEAR(rate, sortedWithout(1, MatrixXd(exact.ofLloydMaps()).eigenvalues().real()).back(),
                  1e-7);
    }
    EXPECT_FALSE(stability.slowest().lowersTheEnergy());
  }
}

} // namespace
} // namespace powercells::testing
