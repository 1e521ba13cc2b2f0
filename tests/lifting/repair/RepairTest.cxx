#include "Cases.h"
#include "density/ImageDensity.h"
#include "density/UniformDensity.h"
#include "diagram/CellFaces.h"
#include "medium/State.h"

#include <set>

namespace powercells::testing {
namespace {

template <typename T>
class Repairs : public ::testing::Test {};
TYPED_TEST_SUITE(Repairs, Dimensions);

/// For each generator, the generators and walls (negative) that it has faces with.
template <int D>
std::vector<std::multiset<int>> neighboursIn(const PowerDiagram<D>& diagram) {
  std::vector<std::multiset<int>> neighbours(diagram.generatorCount());
  CellFaces<D> faces(diagram);
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    for (const Face& face : faces.of(cell)) {
      neighbours.at(diagram.generatorOf(cell))
          .insert(diagram.sites().isWall(face.neighbour)
                      ? ~face.neighbour
                      : diagram.generatorOf(diagram.copyAt(face.neighbour).cell));
    }
  }
  return neighbours;
}

template <int D>
std::unique_ptr<Density<D>> densityFor(int trial, const Domain<D>& domain, Random& random) {
  if (trial % 4 != 0) {
    return std::make_unique<UniformDensity<D>>(domain);
  }
  Image<D> image{
      Vector<D>::Zero(), Vector<D>::Constant(0.1), GridIndex<D>::Constant(10), false, {}};
  std::generate_n(std::back_inserter(image.values), image.voxels.prod(),
                  [&] { return random.uniform(); });
  return std::make_unique<ImageDensity<D>>(image, domain, Execution());
}

/// Goes part of the way to the centroids, shakes the state, and drops the empty cells and a few
/// more.
template <int D>
void disturb(State<D>& state, double grid, Random& random) {
  const double spacing = std::pow(state.size(), -1.0 / D);
  const double shake = std::pow(0.1, 0.7 + 2 * random.uniform()) * spacing;
  std::vector<int> kept;
  for (int i = 0; i < state.size(); ++i) {
    Generator<D>& generator = state.generators[i];
    generator.position +=
        0.3 * state.cell(i).toCentroid + shake * (2 * anyPoint<D>(random).array() - 1).matrix();
    generator.weight += shake * spacing * random.uniform();
    if (grid > 0) {
      generator = {(generator.position / grid).array().round() * grid, 0};
    }
    if (state.cell(i).volume > 0 && random.uniform() > 0.003) {
      kept.push_back(i);
    }
  }
  state.keep(kept);
}

template <int D>
void followAndCompare(int trial, const Domain<D>& domain, int generatorCount, int steps,
                      int& stepsOnATorus) {
  SCOPED_TRACE(trial);
  Random random(trial);
  const std::unique_ptr<Density<D>> density = densityFor<D>(trial, domain, random);
  const double spacing = std::pow(generatorCount, -1.0 / D);
  const double grid = trial % 3 == 1 ? std::ldexp(1.0, std::ilogb(spacing) - 3) : 0;
  State<D> state(anyGenerators<D>(generatorCount, spacing * spacing * below(2, random), random));
  PowerDiagram<D> repaired(density->domain());
  PowerDiagram<D> fresh(density->domain());
  DiagramMoments<D> expected;
  for (int step = 0; step < steps; ++step) {
    repaired.update(state.generators, state.seedIds, Execution(0));
    fresh.build(state.generators, Execution(0));
    stepsOnATorus += static_cast<int>(repaired.triangulation().torus().repeats());
    ASSERT_TRUE(neighboursIn(repaired) == neighboursIn(fresh)) << step;
    density->integrate(repaired, state.moments, Execution(0));
    density->integrate(fresh, expected, Execution(0));
    for (int i = 0; i < state.size(); ++i) {
      ASSERT_NEAR(state.cell(i).mass, expected.cells[i].mass, 1e-13);
      ASSERT_NEAR(state.cell(i).transport, expected.cells[i].transport, 1e-13);
    }
    disturb(state, grid, random);
  }
}

TYPED_TEST(Repairs, GiveTheDiagramThatBuildingAfreshGives) {
  constexpr int D = TypeParam::value;
  int stepsOnATorus = 0;
  for (int trial = 0; trial < (D == 2 ? 100 : 24) * stress(); ++trial) {
    Random random(~trial);
    followAndCompare<D>(trial, anyDomain<D>(random), (D == 2 ? 60 : 200) * (1 + trial % 5), 8,
                        stepsOnATorus);
  }
  EXPECT_GT(stepsOnATorus, 20);
}

TYPED_TEST(Repairs, LeaveNoScatteredSimplicesInALongDescent) {
  constexpr int D = TypeParam::value;
  Random random(0);
  State<D> state(anyGenerators<D>(100, 0, random));
  PowerDiagram<D> repaired{Domain<D>(unitBox<D>())};
  for (int step = 0; step < 130; ++step) {
    for (Generator<D>& generator : state.generators) {
      generator.position += (step < 20 ? 0.002 : 0) * (anyPoint<D>(random).array() - 0.5).matrix();
    }
    repaired.update(state.generators, state.seedIds, Execution());
  }
  PowerDiagram<D> fresh(repaired.domain());
  fresh.build(state.generators, Execution());
  const Simplices<D>& own = repaired.triangulation().simplices();
  const Simplices<D>& tidy = fresh.triangulation().simplices();
  EXPECT_TRUE(std::equal(own.begin(), own.end(), tidy.begin(), tidy.end(),
                         [](const auto& a, const auto& b) { return a.sites == b.sites; }));
}

/// With fewer generators a repair is not divided into districts.
TYPED_TEST(Repairs, HoldWhenThreadsShareTheWork) {
  constexpr int D = TypeParam::value;
  int stepsOnATorus = 0;
  for (int trial = 1; trial <= 2 * stress(); ++trial) {
    followAndCompare<D>(trial, Domain<D>(unitBox<D>(), {trial % 2 == 0, true}), 33000, 3,
                        stepsOnATorus);
  }
  EXPECT_GT(stepsOnATorus, 0);
}

} // namespace
} // namespace powercells::testing
