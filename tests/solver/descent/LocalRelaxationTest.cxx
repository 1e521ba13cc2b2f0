#include "solver/descent/LocalRelaxation.h"

#include "Densities.h"
#include "medium/shaped/SolidMedium.h"
#include "shape/VoxelBoundary.h"
#include "solver/descent/Accelerator.h"
#include "solver/energy/IdealCells.h"

namespace powercells::testing {
namespace {

State<2> drawnState(const Medium<2>& medium, const Cost& cost, int size, const Random& random) {
  Generators<2> seeds;
  for (const Vector<2>& place : sampleSeeds(medium, cost, size, random, Execution())) {
    seeds.push_back({place, 0});
  }
  return State<2>(seeds);
}

TEST(Regions, GiveTheirFreeCellsTheMomentsThatTheyHaveInTheWhole) {
  int acrossASeam = 0;
  for (int trial = 0; trial < 40 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const ConvexMedium<2> medium(anyDensity<2>(0.3, random));
    const Domain<2>& domain = medium.domain();
    const Cost none;
    const Execution execution;
    State<2> whole = drawnState(medium, none, 2500, random);
    Evaluator<2> evaluator(medium, none, random, execution);
    // A second evaluation leaves a periodic diagram on the torus.
    for (int k = 0; k <= trial % 2; ++k) {
      evaluator.evaluate(whole);
    }
    const double worst = assess(whole, none, execution).residual;
    const auto unrestOf = [&](int i) {
      const double residual = whole.cell(i).mass > 0 ? residualOf(whole, i, 0) : 0;
      return residual > 0.999 * worst ? residual : 0;
    };
    for (const RestlessRegion<2>& region :
         evaluator.finder().restlessRegions(unrestOf, execution)) {
      State<2> part(region.takeFrom(whole.generators, domain));
      Evaluator<2>(evaluator, evaluator.finder().within(region.window, execution), execution)
          .evaluate(part);
      for (int k = 0; k < region.freeCount(); ++k) {
        const CellMoments<2>& expected = whole.cell(region.members[k]);
        ASSERT_NEAR(part.cell(k).mass, expected.mass, 1e-13);
        ASSERT_LT((part.cell(k).moments().first - expected.moments().first).norm(), 1e-13);
        ASSERT_NEAR(part.cell(k).transport, expected.transport, 1e-13);
      }
      const bool reachesOut =
          !domain.bounds().contains(region.window.center() + 0.4 * region.window.sizes());
      acrossASeam += static_cast<int>(reachesOut && medium.traits().mayHaveVoids);
    }
  }
  EXPECT_GT(acrossASeam, 0);
}

TEST(LocalRelaxation, MendsAFlawInALatticeAndLeavesTheRestAlone) {
  const ConvexMedium<2> medium = uniformMedium(Domain<2>(unitBox<2>(), {true, true}));
  constexpr int across = 52;
  constexpr int rows = 60;
  const Cost cost =
      Cost::entropy().withLambda(idealLambda(medium, Cost::entropy(), SeedId{across} * rows));
  std::vector<double> masses(std::size_t{across} * rows, 1.0 / (across * rows));
  Generators<2> lattice;
  for (int row = 0; row < rows; ++row) {
    for (int k = 0; k < across; ++k) {
      lattice.push_back({{(k + row % 2 / 2.0) / across, 1.0 * row / rows}, -cost(masses[0]).slope});
    }
  }
  const Execution execution;
  Evaluator<2> evaluator(medium, cost, Random(0), execution);
  State<2> state(lattice);
  evaluator.evaluate(state);
  const double least = assess(state, cost, execution).energy;
  state.generators[0].position[0] += 0.3 / across;
  evaluator.evaluate(state);
  const Assessment before = assess(state, cost, execution);

  const LocalOutcome outcome = relaxLocally(state, evaluator, masses, before, 1e-4);
  const Assessment after = outcome.after.value_or(before);
  EXPECT_LT(after.residual, before.residual / 8);
  EXPECT_LT(after.energy - least, (before.energy - least) / 10);
  EXPECT_LT(outcome.evaluations, 1);
  for (int i = 0; i < state.size(); ++i) {
    if (medium.domain().shortest(lattice[i].position).norm() > 9.0 / across) {
      ASSERT_EQ(state.generators[i].position, lattice[i].position);
    }
  }
}

TEST(LocalRelaxation, MendsAFlawInASolidAndLeavesTheRestAlone) {
  constexpr int across = 9;
  const Execution execution;
  const Solid<3> corner(
      boundaryOfSupport(
          Mosaic<3>(Image<3>{
              Vector<3>::Zero(), Vector<3>::Constant(across), {2, 2, 1}, false, {1, 1, 1, 0}}),
          execution),
      execution);
  const SolidMedium<3> medium(
      {corner, std::make_unique<UniformDensity<3>>(SolidMedium<3>::boxRound(corner.bounds())),
       false, true},
      execution);
  Generators<3> lattice;
  for (int k = 0; k < 4 * across * across * across; ++k) {
    const Eigen::Vector3i index(k % (2 * across), k / (2 * across) % (2 * across),
                                k / (4 * across * across));
    if (const Vector<3> place = index.cast<double>().array() + 0.5; corner.contains(place)) {
      lattice.push_back({place, 0});
    }
  }
  const Cost none;
  Evaluator<3> evaluator(medium, none, Random(0), execution);
  State<3> state(lattice);
  state.generators[0].position[0] += 0.3;
  evaluator.evaluate(state);
  const Assessment before = assess(state, none, execution);
  std::vector<double> masses(lattice.size(), 1);

  const LocalOutcome outcome = relaxLocally(state, evaluator, masses, before, 1e-4);
  // Each unit cube has the transport 1/4.
  const double least = corner.volume() / 4;
  EXPECT_LT(outcome.after.value_or(before).energy - least, (before.energy - least) / 10);
  EXPECT_LT(outcome.evaluations, 3);
  EXPECT_EQ(state.generators.back().position, lattice.back().position);
}

TEST(LocalRelaxation, NeverRaisesTheEnergyAndGivesTheSameBitsOnAnyNumberOfThreads) {
  const std::array costs{Cost::powerLaw(0.5), Cost(), Cost::entropy(), Cost::powerLaw(0)};
  double work = 0;
  for (int trial = 0; trial < 2 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const ConvexMedium<2> medium(anyDensity<2>(0.2, random));
    const Cost& shape = costs[trial % costs.size()];
    const Cost cost = shape.isNone() ? shape : shape.withLambda(idealLambda(medium, shape, 2000));
    const auto descend = [&](int threads) {
      const Execution execution(threads);
      State<2> state = drawnState(medium, cost, 2000, random);
      Evaluator<2> evaluator(medium, cost, random, execution);
      evaluator.evaluate(state);
      Accelerator<2> accelerator(state, evaluator);
      Assessment now = assess(state, cost, execution);
      for (int step = 0; step < 200 && accelerator.localEvaluations() < 2; ++step) {
        const double before = now.energy;
        now = accelerator.step(now, 1e-4);
        EXPECT_LE(now.energy, before * (1 + 1e-13));
      }
      EXPECT_NEAR(now.mass, medium.totalMass(), 1e-12);
      work += accelerator.localEvaluations();
      return now.energy;
    };
    EXPECT_EQ(descend(1), descend(0));
  }
  EXPECT_GT(work, 4);
}

} // namespace
} // namespace powercells::testing
