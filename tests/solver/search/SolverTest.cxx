#include "solver/search/Solver.h"

#include "Densities.h"
#include "medium/Tessellation.h"
#include "solver/energy/IdealCells.h"
#include "solver/transport/MassFit.h"

namespace powercells::testing {
namespace {

template <typename T>
class Solvers : public ::testing::Test {};
TYPED_TEST_SUITE(Solvers, Dimensions);

TYPED_TEST(Solvers, NeverRaiseTheEnergyOrLoseMass) {
  constexpr int D = TypeParam::value;
  const std::array costs{Cost(), Cost::powerLaw(0), Cost::powerLaw(0.6), Cost::entropy(),
                         Cost::expression("1 - exp(-50*m)", 1)};
  for (int trial = 0; trial < (D == 2 ? 200 : 50) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const ConvexMedium<D> medium(anyDensity<D>(0.75, random));
    const Generators<D> seeds = generatorsFor<D>(trial, 25, random);
    const Cost& shape = costs[trial % costs.size()];
    const Cost cost = shape.isNone() ? shape : shape.withLambda(idealLambda(medium, shape, 40));
    SolverOptions options{static_cast<Method>(below(3, random)), 30, 1e-9};
    if (trial % 7 == 0) {
      options.startCount = 1 + below(3, random);
      options.annealingRounds = below(3, random);
    }
    const Solution<D> solution = minimiseEnergy(medium, cost, seeds, options, Execution());
    for (int row = 1; row < count(solution.history); ++row) {
      ASSERT_LE(solution.history[row].energy, solution.history[row - 1].energy * (1 + 1e-13));
    }
    double mass = 0;
    for (const CellMoments<D>& cell : solution.state.moments.cells) {
      mass += cell.mass;
    }
    ASSERT_NEAR(mass, medium.totalMass(), 1e-12);
    ASSERT_TRUE(!cost.isNone() || solution.state.cellCount() == count(seeds));
  }
}

/// Large enough that every kind of loop is shared.
TYPED_TEST(Solvers, GiveTheSameBitsOnAnyNumberOfThreads) {
  constexpr int D = TypeParam::value;
  Random random(1);
  Image<D> image{Vector<D>::Zero(), Vector<D>::Constant(0.25), GridIndex<D>::Constant(4), true, {}};
  std::generate_n(std::back_inserter(image.values), image.samples().prod(),
                  [&] { return 1 + random.uniform(); });
  const Domain<D> domain(unitBox<D>(), {true});
  const ConvexMedium<D> medium = imageMedium(image, domain);
  const ConvexMedium<D> uniform = uniformMedium(domain);
  const Generators<D> many = anyGenerators<D>(9000, 0, random);
  const Generators<D> few(many.begin(), many.begin() + 300);
  const Cost cost = Cost::entropy().withLambda(idealLambda(uniform, Cost::entropy(), 9000));
  const auto solve = [&](int threads) {
    const Execution execution(threads);
    const Eigen::VectorXd targets = Eigen::VectorXd::Constant(300, medium.totalMass() / 300);
    std::vector<double> figures;
    for (const Solution<D>& solution :
         {minimiseEnergy(uniform, cost, many, {Method::Accelerated, 12}, execution),
          minimiseEnergy(medium, Cost(), few, {Method::Newton, 12}, execution),
          minimiseEnergy(uniform, Cost(), few, {Method::Lloyd, 3, 0, Random(0), 4, 1}, execution),
          fitMasses(medium, cost, few, targets, {1e-6, 100, 1}, execution)}) {
      const State<D> state =
          medium.tessellate(solution.state, {OutputType::Faces, true}, execution).state;
      figures.insert(figures.end(), {solution.history.back().energy, state.cell(0).mass});
    }
    return figures;
  };
  EXPECT_EQ(solve(1), solve(0));
}

/// To take the cells for a free solid would cost over 600 diagrams in either.
TEST(Accelerator, IsNotSlowedByARoughDensityOrByRoundWalls) {
  Random random(0);
  Image<2> image{Vector<2>::Zero(), Vector<2>::Constant(1.0 / 80), {80, 80}, false, {}};
  for (int k = 0; k < image.voxels.prod(); ++k) {
    image.values.push_back(std::exp(3 * std::sin(k % 80 / 9.0)) * (0.1 + random.uniform()));
  }
  const ConvexMedium<2> rough = imageMedium(image, Domain<2>(unitBox<2>()));
  std::vector<Vector<2>> circle(100);
  std::generate(circle.begin(), circle.end(), [&] {
    return Vector<2>((anyPoint<2>(random).array() - 0.5).matrix().normalized());
  });
  const ConvexMedium<2> disc = uniformMedium(Domain<2>::hullOf(circle, Execution()).value());
  for (const Medium<2>* medium : std::array<const Medium<2>*, 2>{&rough, &disc}) {
    const Cost cost =
        Cost::powerLaw(0.5).withLambda(idealLambda(*medium, Cost::powerLaw(0.5), 3000));
    Generators<2> seeds;
    for (const Vector<2>& place : sampleSeeds(*medium, cost, 3000, random, Execution())) {
      seeds.push_back({place, 0});
    }
    const Solution<2> solution = minimiseEnergy(*medium, cost, seeds, {}, Execution());
    EXPECT_TRUE(solution.converged);
    EXPECT_LT(solution.history.back().evaluations, 450);
  }
}

TYPED_TEST(Solvers, TheIdealNumberOfCellsIsTheBestForALattice) {
  constexpr int D = TypeParam::value;
  const ConvexMedium<D> medium = uniformMedium(Domain<D>(unitBox<D>()));
  const double shape = D == 2 ? 0.0801875374 : 0.0785432812;
  for (const Cost& cost : {Cost::powerLaw(0), Cost::powerLaw(0.7), Cost::entropy(),
                           Cost::expression("log(1 + 1e5*m)", 1)}) {
    const Cost scaled = cost.withLambda(idealLambda(medium, cost, 500));
    const auto energy = [&](double n) {
      return n * scaled(1 / n).value + D * shape * std::pow(n, -2.0 / D);
    };
    EXPECT_LT(energy(500), std::min(energy(499), energy(501)));
    EXPECT_NEAR(idealCellCount(medium, scaled), 500, 1e-6);
  }
}

} // namespace
} // namespace powercells::testing
