#include "Densities.h"
#include "medium/limited/LimitedMedium.h"
#include "medium/limited/ListedMedium.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Solver.h"
#include "solver/swaps/GreedyStart.h"

#include <set>

namespace powercells::testing {
namespace {

template <typename T>
class Swaps : public ::testing::Test {};
TYPED_TEST_SUITE(Swaps, Dimensions);

TEST(PointTree, FindsTheNearestCopies) {
  Random random(3);
  const auto anywhere = [&] {
    return Vector<3>(Vector<3>::NullaryExpr([&] { return random.uniform(); }));
  };
  const Embedding space(Domain<3>(unitBox<3>(), {true, false, true}), squaredDistance<3>, 3);
  for (const int size : {1, 3, 200}) {
    std::vector<Vector<3>> points(size);
    std::generate(points.begin(), points.end(), anywhere);
    const PointTree tree(points, space.shifts, Execution());
    std::vector<PointTree::Near> found;
    for (int trial = 0; trial < 50; ++trial) {
      const Vector<3> place = anywhere();
      std::vector<std::pair<double, int>> all;
      for (int k = 0; k < size; k += 2) {
        Vector<3> step = place - points[k];
        step -= Vector<3>(std::round(step.x()), 0, std::round(step.z()));
        all.emplace_back(step.squaredNorm(), k);
      }
      std::sort(all.begin(), all.end());
      tree.findNearest(
          place, 4, [](int k) { return k % 2 == 0; }, found);
      ASSERT_EQ(count(found), std::min(count(all), 4));
      for (int k = 0; k < count(found); ++k) {
        EXPECT_EQ(found[k].index, all[k].second);
      }
    }
  }
}

TEST(GreedyStart, PutsNoTwoSeedsOnALumpThatIsBeyondTheirCapacity) {
  const ConvexMedium<2> medium = uniformMedium(Domain<2>(unitBox<2>()));
  Demand demand = measuredDemand(medium, Cost(), 20, Random(0), Execution());
  demand.masses[0] = 1;
  State<2> state(Generators<2>(20, {Vector<2>(0.5, 0.5), 0}));
  const auto rangeOf = [](int /*generator*/) { return MassRange{0, 0.1}; };
  placeGreedily<2>(state, demand, medium, Cost(), rangeOf, Random(1), Execution());
  std::set<std::pair<double, double>> places;
  for (const Generator<2>& generator : state.generators) {
    places.emplace(generator.position.x(), generator.position.y());
  }
  EXPECT_EQ(count(places), 20);
}

/// With or without a list, limits, fixed seeds and a cost.
TYPED_TEST(Swaps, KeepEveryRuleAndTheSameBitsOnAnyNumberOfThreads) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 24 : 6) * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    std::shared_ptr<const OutputMedium<D>> medium =
        std::make_shared<ConvexMedium<D>>(anyDensity<D>(0.3, random));
    const int size = 2 + below(D == 2 ? 30 : 6, random);
    const bool hasList = trial % 3 == 0;
    const std::vector<Vector<D>> places = medium->sample(3 * size, 0, random.fork(1), Execution());
    if (hasList) {
      medium = std::make_shared<ListedMedium<D>>(medium, places, Execution());
    }
    const double most = D == 2 && trial % 4 == 1 ? 2 * medium->totalMass() / size : infinity;
    if (most < infinity) {
      medium = std::make_shared<LimitedMedium<D>>(medium, MassLimits{0, most, {}});
    }
    const Cost shape = trial % 5 < 3 ? Cost() : Cost::powerLaw(0.5);
    const Cost cost = shape.isNone() ? shape : shape.withLambda(idealLambda(*medium, shape, size));
    Generators<D> seeds;
    for (const Vector<D>& place : medium->sample(size, 1, random.fork(2), Execution())) {
      seeds.push_back({place, 0});
    }
    SolverOptions options{Method::Accelerated, 6};
    options.placesGreedily = options.swapsFirst = options.searchSwaps = true;
    options.fixedCount = below(3, random);
    options.annealingRounds = trial % 7 == 2 ? 1 : 0;
    const Solution<D> one = minimiseEnergy(*medium, cost, seeds, options, Execution(1));
    const Solution<D> two = minimiseEnergy(*medium, cost, seeds, options, Execution(2));

    ASSERT_EQ(one.history.back().energy, two.history.back().energy);
    for (int row = 1; row < count(one.history); ++row) {
      ASSERT_LE(one.history[row].energy, one.history[row - 1].energy * (1 + 1e-6));
    }
    ASSERT_TRUE(!cost.isNone() || one.state.size() == size);
    std::set<std::ptrdiff_t> used;
    for (int i = 0; i < one.state.size(); ++i) {
      const Vector<D>& place = one.state.generators[i].position;
      const auto row = std::find(places.begin(), places.end(), place) - places.begin();
      ASSERT_LE(one.state.cell(i).mass, most * (1 + 1e-3));
      ASSERT_TRUE(i < options.fixedCount
                      ? place == seeds[i].position
                      : !hasList || (row < count(places) && used.insert(row).second));
    }
  }
}

} // namespace
} // namespace powercells::testing
