#include "blocks/BlockDiagram.h"

#include "ThreadRanks.h"
#include "blocks/Partition.h"
#include "blocks/Scenes.h"
#include "diagram/CellShape.h"

namespace powercells::testing {
namespace {

/// Its volume, and the seeds or walls beyond all its faces, even those that ties leave no area.
using CellOutline = std::pair<double, std::vector<SeedId>>;

template <int D, typename IdOf>
void noteOutlines(const PowerDiagram<D>& diagram, const IdOf& idOf,
                  std::vector<CellOutline>& outlines) {
  CellFaces<D> faces(diagram);
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    auto& [volume, neighbours] = outlines[idOf(diagram.siteOf(cell))] = {};
    volume = shapeOf(faces.of(cell)).mass;
    for (const Face& face : faces) {
      neighbours.push_back(diagram.sites().isWall(face.neighbour) ? ~face.neighbour
                                                                  : idOf(face.neighbour));
    }
    std::sort(neighbours.begin(), neighbours.end());
  }
}

template <int D>
std::vector<CellOutline> outlinesOfWhole(const Domain<D>& domain, const Generators<D>& generators) {
  PowerDiagram<D> whole(domain);
  whole.build(generators, Execution());
  std::vector<CellOutline> outlines(generators.size());
  noteOutlines(
      whole, [&](int site) { return whole.generatorOf(whole.copyAt(site).cell); }, outlines);
  return outlines;
}

void expectSameOutlines(const std::vector<CellOutline>& found,
                        const std::vector<CellOutline>& expected) {
  for (int i = 0; i < count(expected); ++i) {
    ASSERT_NEAR(found[i].first, expected[i].first, 1e-13) << "cell " << i;
    if (expected[i].first > 0) {
      ASSERT_EQ(found[i].second, expected[i].second) << "cell " << i;
    }
  }
}

/// Those in a rank's block, or else any.
template <int D>
std::vector<SeedId> idsOnRank(const Domain<D>& domain, const Generators<D>& generators,
                              bool lieTogether, const Execution& execution) {
  const Ranks& ranks = execution.owners();
  std::vector<SeedId> ids(ranks.own() == 0 ? generators.size() : 0);
  std::iota(ids.begin(), ids.end(), 0);
  const Partition<D> partition(domain, ids.empty() ? Generators<D>() : generators, ids, execution);
  ids.clear();
  for (int i = 0; i < count(generators); ++i) {
    if ((lieTogether ? partition.rankOf(generators[i].position) : i % ranks.size()) ==
        ranks.own()) {
      ids.push_back(i);
    }
  }
  return ids;
}

template <int D>
Generators<D> generatorsWith(const std::vector<SeedId>& ids, const Generators<D>& all) {
  Generators<D> some(ids.size());
  std::transform(ids.begin(), ids.end(), some.begin(), [&](SeedId id) { return all[id]; });
  return some;
}

template <typename Dimension>
class BlockDiagramTest : public ::testing::Test {};
TYPED_TEST_SUITE(BlockDiagramTest, Dimensions);

TYPED_TEST(BlockDiagramTest, HasTheCellsAndTiesOfTheWholeDiagram) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 70 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyTile<D>(random);
    const Generators<D> generators = sceneFor<D>(trial, trial % 3 == 0 ? 1500 : 200, random);
    // Ids beyond 32 bits break ties as the rows do.
    const SeedId firstId = below(2, random) * SeedId{5'000'000'000};
    const bool lieTogether = below(6, random) > 0;
    std::vector<CellOutline> outlines(generators.size());
    ThreadRanks::run(std::array{1, 2, 3, 8, 16}[trial % 5], [&](auto&, const Execution& execution) {
      std::vector<SeedId> ids = idsOnRank(domain, generators, lieTogether, execution);
      const Generators<D> own = generatorsWith(ids, generators);
      std::transform(ids.begin(), ids.end(), ids.begin(), [&](SeedId id) { return firstId + id; });
      BlockDiagram<D> block(domain);
      block.build(own, ids, execution);
      noteOutlines(
          block.diagram(), [&](int site) { return block.idOf(site) - firstId; }, outlines);
    });
    expectSameOutlines(outlines, outlinesOfWhole(domain, generators));
  }
}

TYPED_TEST(BlockDiagramTest, FollowsGeneratorsThatDriftAcrossBordersAndSeams) {
  constexpr int D = TypeParam::value;
  int repairs = 0;
  for (int trial = 0; trial < 8 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyTile<D>(random);
    std::vector<Generators<D>> steps{anyGenerators<D>(trial % 4 == 0 ? 12 : 400, 0, random)};
    for (Generator<D>& generator : steps[0]) {
      generator.position =
          domain.tile().edges() * (0.1 + 0.8 * generator.position.array()).matrix();
    }
    const Vector<D> drift = domain.tile().periods() * Vector<D>::Constant(0.03);
    for (int step = 1; step < 8; ++step) {
      steps.push_back(steps.back());
      for (Generator<D>& generator : steps.back()) {
        generator.position += drift + 1e-4 * anyPoint<D>(random);
      }
      steps.back().pop_back();
    }
    std::vector<std::vector<CellOutline>> found(steps.size(),
                                                std::vector<CellOutline>(steps[0].size()));
    ThreadRanks::run(2 + trial % 5, [&](const Ranks& ranks, const Execution& execution) {
      BlockDiagram<D> block(domain);
      std::vector<SeedId> ids;
      for (int step = 0; step < count(steps); ++step) {
        Generators<D> all = steps[step];
        all.resize(steps[0].size(), goneGenerator<D>);
        if (step > 0 && block.update(generatorsWith(ids, all), execution)) {
          if (ranks.own() == 0) {
            ++repairs;
          }
        } else {
          ids = idsOnRank(domain, steps[step], true, execution);
          block.build(generatorsWith(ids, all), ids, execution);
        }
        noteOutlines(
            block.diagram(), [&](int site) { return block.idOf(site); }, found[step]);
      }
    });
    for (int step = 0; step < count(steps); ++step) {
      expectSameOutlines(found[step], outlinesOfWhole(domain, steps[step]));
    }
  }
  EXPECT_GT(repairs, 20 * stress());
}

TEST(PartitionTest, BalancesAnyNumberOfBlocksRoundATightCluster) {
  Random random(0);
  Generators<3> generators = anyGenerators<3>(20'000, 0, random);
  for (int i = 0; i < 4000; ++i) {
    generators[i].position = 0.3 + 1e-9 * generators[i].position.array();
  }
  for (const int size : {2, 3, 7, 27}) {
    ThreadRanks::run(size, [&](auto&, const Execution& execution) {
      const auto ids = idsOnRank(Domain<3>(unitBox<3>()), generators, true, execution);
      EXPECT_NEAR(count(ids), 20'000.0 / size, 3);
    });
  }
}

} // namespace
} // namespace powercells::testing
