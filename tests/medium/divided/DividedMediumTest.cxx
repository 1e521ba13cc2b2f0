#include "medium/divided/DividedMedium.h"

#include "ThreadRanks.h"
#include "blocks/Scenes.h"
#include "medium/Tessellation.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Solver.h"

#include <set>

namespace powercells::testing {
namespace {

template <int D>
struct DividedResult {
  History history;
  bool converged = false;
  /// By the ids of those that have cells: the generator's place, the mass and the neighbours.
  std::map<SeedId, std::tuple<Vector<D>, double, double>> cells;

  void take(const OutputMedium<D>& medium, const Solution<D>& solution,
            const Execution& execution) {
    const Tessellation<D> shown = medium.tessellate(solution.state, {}, execution);
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    history = solution.history;
    converged = solution.converged;
    for (const int i : shown.own) {
      EXPECT_TRUE(cells
                      .emplace(shown.state.seedIds[i],
                               std::tuple(shown.state.generators[i].position,
                                          shown.state.cell(i).mass, shown.neighbourCounts[i]))
                      .second);
    }
  }
};

/// The last rank has all the seeds at first.
template <int D>
DividedResult<D> solvedOn(int rankCount, const Domain<D>& domain, const Cost& cost,
                          const Generators<D>& seeds, const SolverOptions& options) {
  DividedResult<D> result;
  if (rankCount == 1) {
    const ConvexMedium<D> medium(std::make_unique<UniformDensity<D>>(domain));
    result.take(medium, minimiseEnergy(medium, cost, seeds, options, Execution()), Execution());
    return result;
  }
  ThreadRanks::run(rankCount, [&](const Ranks& ranks, const Execution& execution) {
    Generators<D> own = ranks.own() == rankCount - 1 ? seeds : Generators<D>();
    SolverOptions ownOptions = options;
    ownOptions.seedIds.resize(own.size());
    std::iota(ownOptions.seedIds.begin(), ownOptions.seedIds.end(), 0);
    DividedMedium<D> medium(domain);
    medium.deal(own, ownOptions.seedIds, execution);
    result.take(medium, minimiseEnergy<D>(medium, cost, own, ownOptions, execution), execution);
  });
  return result;
}

template <int D>
Cost idealCostFor(const Domain<D>& domain, int cellCount) {
  const ConvexMedium<D> medium(std::make_unique<UniformDensity<D>>(domain));
  const Cost shape = Cost::powerLaw((D - 1.0) / D);
  return shape.withLambda(idealLambda(medium, shape, cellCount));
}

template <int D>
void expectSameResult(const Domain<D>& domain, const DividedResult<D>& found,
                      const DividedResult<D>& expected) {
  ASSERT_EQ(found.history.size(), expected.history.size());
  for (int row = 0; row < count(expected.history); ++row) {
    const HistoryRow& wanted = expected.history[row];
    ASSERT_EQ(found.history[row].cellCount, wanted.cellCount) << "row " << row;
    ASSERT_NEAR(found.history[row].energy, wanted.energy, 1e-9 * wanted.energy) << "row " << row;
  }
  ASSERT_EQ(found.cells.size(), expected.cells.size());
  for (const auto& [id, cell] : expected.cells) {
    const auto& [position, mass, neighbours] = found.cells.at(id);
    ASSERT_LT(domain.shortest(position - std::get<0>(cell)).norm(), 1e-9);
    ASSERT_NEAR(mass, std::get<1>(cell), 1e-9);
  }
}

template <typename Dimension>
class DividedMediumTest : public ::testing::Test {};
TYPED_TEST_SUITE(DividedMediumTest, Dimensions);

/// Without a cost, hidden seeds are planted again; with one, they are removed.
TYPED_TEST(DividedMediumTest, TakesTheLloydStepsOfOneProcess) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 14 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyTile<D>(random);
    // Rounding decides how a lattice that is not stable falls apart.
    const Generators<D> seeds = sceneFor<D>(2 + trial % 5, 300, random);
    const Cost cost = trial % 2 == 0 ? Cost() : idealCostFor(domain, count(seeds));
    const SolverOptions options{Method::Lloyd, 20, -1};
    expectSameResult(domain,
                     solvedOn(std::array{2, 3, 8, 16}[trial % 4], domain, cost, seeds, options),
                     solvedOn(1, domain, cost, seeds, options));
  }
}

TYPED_TEST(DividedMediumTest, AcceleratesToAFixedPointOfTheWholeDiagram) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 4 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyTile<D>(random);
    const Generators<D> seeds = anyGenerators<D>(trial % 4 == 3 ? 3 : 200, 0, random);
    const Cost cost = trial % 2 == 0 ? Cost() : idealCostFor(domain, count(seeds));
    const SolverOptions options{Method::Accelerated, 1000, 1e-6};
    const DividedResult<D> found = solvedOn(2 + trial % 4, domain, cost, seeds, options);
    ASSERT_TRUE(found.converged);
    EXPECT_LT(count(found.history), 3 * count(solvedOn(1, domain, cost, seeds, options).history));
    for (int row = 1; row < count(found.history); ++row) {
      EXPECT_LE(found.history[row].energy, found.history[row - 1].energy * (1 + 1e-13));
    }
    Generators<D> last;
    for (const auto& [id, cell] : found.cells) {
      last.push_back({std::get<0>(cell), -cost(std::get<1>(cell)).slope});
    }
    EXPECT_LT(solvedOn(1, domain, cost, last, {Method::Lloyd, 0}).history[0].residual, 1e-5);
  }
}

/// What the outputs that look beyond one cell show, in terms of the seeds' ids.
struct DividedOutputs {
  std::multiset<std::multiset<SeedId>> simplices;
  /// Of the cells' pieces in a periodic box.
  std::map<SeedId, std::pair<int, double>> countsAndVolumes;
  std::map<std::pair<SeedId, SeedId>, double> areas;

  template <int D>
  void take(const OutputMedium<D>& medium, State<D> state, const Execution& execution) {
    const bool wraps = medium.domain().isPeriodic();
    const Tessellation<D> whole =
        medium.tessellate(std::move(state), {OutputType::Cells, wraps}, execution);
    const Dual<D> dual = medium.dualOf(whole, execution);
    const Tessellation<D> pieces = medium.piecesInTheBox(whole, OutputType::Faces, execution);
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    for (const auto& corners : dual.mesh.simplices) {
      std::multiset<SeedId> ids;
      for (const int point : corners) {
        ids.insert(
            (dual.cells ? *dual.cells : whole).state.seedIds[dual.mesh.points[point].generator]);
      }
      simplices.insert(ids);
    }
    const Tessellation<D>& cells = pieces.wholeCells ? *pieces.wholeCells : whole;
    const auto idOf = [&](int k) -> SeedId {
      return k < 0 ? k
             : k < pieces.state.size()
                 ? cells.state.seedIds[cells.placements[pieces.state.seedIds[k]].generator]
                 : pieces.ghostIds[k - pieces.state.size()];
    };
    for (const int k : pieces.own) {
      ++countsAndVolumes[idOf(k)].first;
      countsAndVolumes[idOf(k)].second += pieces.state.cell(k).volume;
    }
    for (const Interface<D>& face : pieces.faces.faces) {
      if (!face.isRepeat && face.area > 1e-9) {
        areas[{idOf(face.generator), idOf(face.neighbour)}] += face.area;
      }
    }
  }
};

TYPED_TEST(DividedMediumTest, HasTheTriangulationAndTheWrappedPiecesOfOneProcess) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 28 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyTile<D>(random).withPeriodicity({true, trial % 3 == 0});
    const State<D> seeds(sceneFor<D>(trial, 300, random));
    DividedOutputs expected;
    expected.take(ConvexMedium<D>(std::make_unique<UniformDensity<D>>(domain)), seeds, Execution());
    DividedOutputs found;
    ThreadRanks::run(2 + trial % 5 * 2, [&](const Ranks& ranks, const Execution& execution) {
      State<D> own = ranks.own() == 0 ? seeds : State<D>();
      DividedMedium<D> medium(domain);
      medium.deal(own.generators, own.seedIds, execution);
      found.take(medium, own, execution);
    });
    ASSERT_TRUE(found.simplices == expected.simplices);
    ASSERT_EQ(found.countsAndVolumes.size(), expected.countsAndVolumes.size());
    for (const auto& [id, pieces] : expected.countsAndVolumes) {
      ASSERT_EQ(found.countsAndVolumes[id].first, pieces.first);
      ASSERT_NEAR(found.countsAndVolumes[id].second, pieces.second, 1e-13);
    }
    ASSERT_EQ(found.areas.size(), expected.areas.size());
    for (const auto& [sides, area] : expected.areas) {
      ASSERT_NEAR(found.areas[sides], area, 1e-12);
    }
  }
}

TEST(DividedMediumDrawingTest, DrawsWhatOneProcessWould) {
  const DividedMedium<3> medium{Domain<3>(unitBox<3>())};
  const std::vector<Vector<3>> expected = medium.sample(100, 1, Random(7), Execution());
  ThreadRanks::run(4, [&](const Ranks& ranks, const Execution& execution) {
    std::vector<SeedId> ids;
    for (SeedId k = ranks.own(); k < 100 && ranks.own() < 3; k += 3) {
      ids.push_back(k * k * 1'000'000);
    }
    const std::vector<Vector<3>> drawn = medium.sampleFor(ids, 1, Random(7), execution);
    for (int k = 0; k < count(ids); ++k) {
      EXPECT_EQ(drawn[k], expected[ranks.own() + 3 * k]);
    }
  });
}

} // namespace
} // namespace powercells::testing
