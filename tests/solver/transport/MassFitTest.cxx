#include "solver/transport/MassFit.h"

#include "Densities.h"

namespace powercells::testing {
namespace {

template <typename T>
class MassFits : public ::testing::Test {};
TYPED_TEST_SUITE(MassFits, Dimensions);

/// Returns the number of diagrams that it took. The masses are checked on a diagram of their own.
template <int D>
std::int64_t expectAFit(const Medium<D>& medium, const Generators<D>& seeds,
                        Eigen::VectorXd targets, int trial) {
  targets *= medium.totalMass() / targets.sum();
  const Solution<D> solution = fitMasses(medium, Cost(), seeds, targets, {}, Execution());
  EXPECT_TRUE(solution.converged) << trial;
  State<D> state(solution.state.generators);
  medium.newFinder()->measure(state, Execution());
  double worst = 0;
  for (int i = 0; i < state.size(); ++i) {
    worst = std::max(worst, std::abs(state.cell(i).mass / targets[i] - 1));
  }
  EXPECT_LT(worst, 1.1e-6) << trial;
  return solution.history.back().evaluations;
}

TYPED_TEST(MassFits, CrossVoidsFromCrowdedAndHiddenSeeds) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < (D == 2 ? 40 : 6) * stress(); ++trial) {
    Random random(trial);
    const ConvexMedium<D> medium(anyDensity<D>(0.7, random));
    Generators<D> seeds = anyGenerators<D>(2 + below(D == 2 ? 200 : 40, random), trial % 2, random);
    for (Generator<D>& seed : seeds) {
      seed.position *= trial % 3 == 0 ? 0.1 : 1;
    }
    expectAFit<D>(
        medium, seeds,
        Eigen::VectorXd::NullaryExpr(count(seeds), [&] { return std::pow(30, random.uniform()); }),
        trial);
  }
}

TEST(MassFit, TakesFewDiagramsHoweverFarTheMassMustGo) {
  Random random(0);
  Generators<2> seeds = anyGenerators<2>(4000, 0, random);
  for (Generator<2>& seed : seeds) {
    seed.position = seed.position.array().cube();
  }
  EXPECT_LT(
      expectAFit<2>(uniformMedium(Domain<2>(unitBox<2>())), seeds, Eigen::VectorXd::Ones(4000), 0),
      25);
}

/// Like a map of people: towns in a desert, so that cells become slivers far from their seeds.
ConvexMedium<2> townsInADesert(double desert, Random& random) {
  Image<2> image;
  image.voxels.fill(100);
  image.spacing.fill(0.01);
  image.values.assign(image.samples().prod(), desert);
  for (int town = 0; town < 150; ++town) {
    image.values[below(count(image.values), random)] = std::pow(1000, random.uniform());
  }
  return ConvexMedium<2>(
      std::make_unique<ImageDensity<2>>(image, Domain<2>(unitBox<2>()), Execution()));
}

TEST(MassFit, GathersCellsIntoTowns) {
  for (int trial = 0; trial < 4 * stress(); ++trial) {
    Random random(trial);
    const ConvexMedium<2> medium = townsInADesert(trial % 2 == 0 ? 0 : 0.01, random);
    Generators<2> seeds = anyGenerators<2>(900, 0, random);
    for (int i = 0; i < count(seeds) && trial % 4 > 1; ++i) {
      const int row = i / 30;
      seeds[i].position = Vector<2>(i % 30 + 0.5, row + 0.5) / 30;
    }
    EXPECT_LT(expectAFit<2>(medium, seeds, Eigen::VectorXd::Ones(count(seeds)), trial), 250);
  }
}

} // namespace
} // namespace powercells::testing
