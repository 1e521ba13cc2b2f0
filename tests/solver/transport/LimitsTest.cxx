#include "medium/limited/LimitedMedium.h"

#include "Densities.h"
#include "density/points/PointDensity.h"
#include "medium/Tessellation.h"
#include "medium/convex/ConvexMedium.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Solver.h"

namespace powercells::testing {
namespace {

template <typename T>
class Limits : public ::testing::Test {};
TYPED_TEST_SUITE(Limits, Dimensions);

/// The cells that a solver ends with, whose energy must have fallen all the way.
template <int D>
State<D> solvedWithin(const MassLimits& limits, std::unique_ptr<Density<D>> density, int seedCount,
                      const Random& random) {
  const LimitedMedium<D> medium(std::make_unique<ConvexMedium<D>>(std::move(density)), limits);
  const Cost cost = Cost::entropy().withLambda(idealLambda(medium, Cost::entropy(), seedCount));
  Generators<D> seeds;
  for (const Vector<D>& place : sampleSeeds(medium, cost, seedCount, random, Execution())) {
    seeds.push_back({place, 0});
  }
  SolverOptions options;
  options.maximumIterations = 16;
  const Solution<D> solution = minimiseEnergy(medium, cost, seeds, options, Execution());
  for (int row = 1; row < count(solution.history); ++row) {
    const double before = solution.history[row - 1].energy;
    EXPECT_LE(solution.history[row].energy, before + 1e-10 * std::abs(before)) << row;
  }
  return medium.tessellate(solution.state, {}, Execution()).state;
}

TYPED_TEST(Limits, HoldAcrossVoidsWhileCellsVanish) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 18 : 3) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    std::unique_ptr<Density<D>> density = anyDensity<D>(0.7, random);
    const int seedCount = 2 + below(D == 2 ? 80 : 20, random);
    const double mean = density->totalMass() / seedCount;
    const MassLimits limits{trial % 3 == 0 ? 0 : mean * std::sqrt(random.uniform()),
                            trial % 3 == 1 ? infinity : mean / std::sqrt(random.uniform()),
                            {}};
    const State<D> state = solvedWithin<D>(limits, std::move(density), seedCount, random);
    EXPECT_TRUE(limits.least == 0 || state.size() == seedCount);
    for (int i = 0; i < state.size(); ++i) {
      const double mass = state.cell(i).mass;
      EXPECT_LT(limits.rangeOf<2>(i, {0, 0}).excessOf(mass), 1e-8);
      if (state.prices[i] != 0) {
        EXPECT_NEAR(mass, state.prices[i] > 0 ? limits.most : limits.least, 1e-8 * mean);
      }
    }
  }
}

TYPED_TEST(Limits, AreMetByEqualPointsAndMissedByLessThanOneOfAnyOthers) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 8 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain(unitBox<D>(), {trial % 4 == 3, trial % 8 == 3});
    const int seedCount = 2 + below(12, random);
    std::vector<Vector<D>> points(seedCount * (3 + std::size_t(below(60, random))));
    std::vector<double> masses;
    for (Vector<D>& point : points) {
      point = anyPoint<D>(random).array().pow(3);
      masses.push_back(trial % 2 == 0 ? 1 : 0.2 + 0.8 * random.uniform());
    }
    auto density =
        std::make_unique<PointDensity<D>>(PointMasses<D>(points, masses, Execution()), domain);
    const double mean = density->totalMass() / seedCount;
    const MassLimits limits{
        mean * std::sqrt(random.uniform()), mean * (1 + random.uniform() / 4), {}};
    const State<D> state = solvedWithin<D>(limits, std::move(density), seedCount, random);
    for (int i = 0; i < state.size(); ++i) {
      const double mass = state.cell(i).mass;
      EXPECT_LT(std::max(mass - limits.most, limits.least - mass), trial % 2 == 0 ? 1e-9 : 1);
    }
  }
}

} // namespace
} // namespace powercells::testing
