// The quicker ways to measure cells give what the plain ones give.

#include "Cases.h"
#include "Media.h"
#include "medium/shaped/HullMedium.h"
#include "medium/shaped/SurfaceMedium.h"

namespace powercells::testing {
namespace {

/// Rounded to single precision, as ParaView's Sphere is, so that its quadrilaterals are warped.
Domain<3> ballOfManyWalls(int rings = 12, int steps = 20) {
  std::vector<Vector<3>> points;
  for (int ring = 0; ring <= rings; ++ring) {
    for (int step = 0; step < steps; ++step) {
      const double down = std::acos(-1.0) * ring / rings;
      const double round = std::acos(-1.0) * 2 * step / steps;
      const Vector<3> spoke(std::sin(down) * std::cos(round), std::sin(down) * std::sin(round),
                            std::cos(down));
      points.emplace_back((0.5 + 0.5 * spoke.array()).cast<float>().cast<double>());
    }
  }
  return *Domain<3>::hullOf(points, Execution());
}

void expectTheSameCells(const State<3>& state, const OutputMedium<3>& medium) {
  State<3> plain(state.generators);
  medium.newFinder()->measure(plain, Execution());
  for (int i = 0; i < state.size(); ++i) {
    ASSERT_NEAR(state.cell(i).mass, plain.cell(i).mass, 1e-14);
    ASSERT_NEAR(state.cell(i).transport, plain.cell(i).transport,
                1e-14 * (1 + plain.cell(i).transport));
    ASSERT_LE(plain.cell(i).mass * (state.toTarget(i) - plain.toTarget(i)).norm(), 1e-14);
  }
}

void expectTheCellsOfItsWalls(const Domain<3>& ball, int mostCells) {
  const HullMedium hull(std::make_unique<UniformDensity<3>>(ball), Execution());
  for (int trial = 0; trial < 4 * stress(); ++trial) {
    Random random(trial);
    State<3> state(generatorsFor<3>(trial, mostCells, random));
    hull.newFinder()->measure(state, Execution());
    expectTheSameCells(state, uniformMedium(ball));
  }
}

TEST(HullMedium, HasTheCellsThatItsWallsGive) {
  const Domain<3> whole = ballOfManyWalls();
  expectTheCellsOfItsWalls(whole, 100);
  expectTheCellsOfItsWalls(*whole.cutBy({{{1, 2, 3}, 4.2}}, Execution()), 100);
}

TEST(HullMedium, HasThemTooWhereFacetsAreMuchSmallerThanCells) {
  expectTheCellsOfItsWalls(ballOfManyWalls(30, 50), 12);
}

/// By Euler's formula, a closed surface of V points has 2V − 4 triangles.
TEST(HullMedium, HasNoMoreFacetsThanItsPointsNeed) {
  EXPECT_EQ(skinOf(ballOfManyWalls(30, 50)).size(), 2 * (29 * 50 + 2) - 4);
}

/// Most generators creep, and some leap or are hidden, so that cells outgrow their lists.
TEST(SurfaceFinder, GivesFromNearbySitesWhatATriangulationGives) {
  const Domain<3> ball = ballOfManyWalls();
  ValuedMesh<3, 3> mesh{{ball.cornerPositions(), ball.facets()}, {}};
  mesh.values.assign(mesh.size(), {1, 1, 1});
  const SurfaceMedium medium(mesh, SurfaceMedium::boxRound(ball.bounds()), false, Execution());
  for (int trial = 0; trial < 2 * stress(); ++trial) {
    Random random(trial);
    State<3> state;
    for (const Vector<3>& point : medium.sample(300, 1, random, Execution())) {
      state.add({point, 0});
    }
    const std::unique_ptr<CellFinder<3>> finder = medium.newFinder();
    for (int step = 0; step < 8; ++step) {
      finder->measure(state, Execution());
      expectTheSameCells(state, medium);
      for (int i = 0; i < state.size(); ++i) {
        const bool leaps = below(50, random) == 0;
        state.generators[i].position +=
            leaps ? anyPoint<3>(random) - state.generators[i].position : state.toTarget(i);
        state.generators[i].weight = trial % 2 * 0.003 * random.uniform();
      }
    }
  }
}

} // namespace
} // namespace powercells::testing
