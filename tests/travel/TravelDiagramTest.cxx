#include "travel/TravelDiagram.h"
#include "Cases.h"
#include "Media.h"
#include "medium/Tessellation.h"
#include "medium/travel/TravelMedium.h"

namespace powercells::testing {
namespace {

/// With roads, bogs and closed pixels.
Terrain anyTerrain(const Domain<2>& domain, const Metric& metric, Random& random) {
  const Pixel size(3 + static_cast<int>(40 * random.uniform()),
                   3 + static_cast<int>(40 * random.uniform()));
  Image<2> friction{Vector<2>::Zero(), size.cast<double>().cwiseInverse(), size, false,
                    Buffer<double>(size.prod())};
  const double closed = 0.3 * random.uniform();
  for (double& value : friction.values) {
    value = random.uniform() < closed ? std::nan("") : std::exp(random.normal());
  }
  return {friction, Solid<2>({domain.cornerPositions(), domain.facets()}, Execution()), metric, 1,
          Execution()};
}

Generators<2> anyTravellers(double exponent, Random& random) {
  Generators<2> generators(1 + static_cast<int>(12 * random.uniform()));
  for (Generator<2>& one : generators) {
    one = {{random.uniform(), random.uniform()}, std::pow(0.3, exponent) * random.uniform()};
  }
  return generators;
}

TEST(TravelDiagram, HasThePowersOfFrontsThatNeverStop) {
  for (int trial = 0; trial < 30 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const double exponent = 1 + trial % 3;
    const Terrain terrain = anyTerrain(Domain<2>(unitBox<2>()), Metric(exponent), random);
    const Generators<2> generators = anyTravellers(exponent, random);
    std::vector<double> least(terrain.pixelCount(), infinity);
    for (const auto& [place, weight] : generators) {
      Front front(terrain, place);
      front.advance(HUGE_VALF,
                    [](const Pixel& /*node*/, float /*time*/, float /*margin*/) { return true; });
      front.forEachInRows([&, weight = weight](const Pixel& node) {
        double& own = least[terrain.indexOf(node)];
        own = std::min(own, terrain.costOf(front.at(node).time) - weight);
      });
    }
    TravelDiagram diagram(terrain);
    diagram.march(generators, false, Execution());
    for (int node = 0; node < terrain.pixelCount(); ++node) {
      const double power = diagram.leaderAt(node).power;
      ASSERT_TRUE(power == least[node] ||
                  std::abs(power - least[node]) < 2e-3 * (1 + std::abs(power)))
          << power << " and " << least[node];
    }
  }
}

TEST(TravelMedium, KeepsAllMassAndDrawsEachCellWithItsArea) {
  for (int trial = 0; trial < 30 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Execution execution;
    const double exponent = 1 + trial % 2;
    const Domain<2> square(unitBox<2>());
    const Domain<2> domain = trial % 3 == 0 ? *square.cutBy({{{1, 2}, 2.2}}, execution) : square;
    const auto flat =
        std::make_shared<ConvexMedium<2>>(std::make_unique<UniformDensity<2>>(domain));
    const Metric metric(exponent, std::nullopt, trial % 5 == 0 ? 0.3 : infinity);
    const auto medium = travelMedium(flat, anyTerrain(domain, metric, random), false, execution);
    State<2> state(anyTravellers(exponent, random));
    medium->confinement().confine(state, execution);
    const Tessellation<2> cells = medium->tessellate(state, {OutputType::Cells}, execution);
    const PieceMesh<2> pieces = cells.pieces.value_or(PieceMesh<2>());
    std::vector<double> areas(cells.state.size());
    for (int piece = 0; piece < pieces.size(); ++piece) {
      pieces.forEachSimplexOf<3>(piece, [&](const Corners<2, 3>& corners) {
        areas[pieces.generators[piece]] += measureOf<2, 3>(corners);
      });
    }
    double mass = cells.state.moments.unservedMass;
    for (int i = 0; i < cells.state.size(); ++i) {
      mass += cells.state.cell(i).mass;
      // A pixel that both a wall and a border cut is shared as if it were whole.
      EXPECT_NEAR(areas[i], cells.state.cell(i).volume, trial % 3 == 0 ? 0.01 : 1e-6);
    }
    EXPECT_NEAR(mass, flat->totalMass(), 1e-12);
  }
}

} // namespace
} // namespace powercells::testing
