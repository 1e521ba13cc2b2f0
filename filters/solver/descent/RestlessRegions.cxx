#include "solver/descent/RestlessRegions.h"

#include "diagram/Neighbourhood.h"

#include <algorithm>
#include <atomic>

namespace powercells {
namespace {

/// A slipping defect moves about this many rings of cells.
constexpr int freeRings = 8;
/// A region serves the restless cells this near to its centre.
constexpr int coreRings = 5;
/// The first bounds the free cells, and the second those that slip past it.
constexpr int rimRings = 2;
/// Among hexagons.
constexpr int usualRegionSize = 3 * (freeRings + rimRings) * (freeRings + rimRings + 1) + 1;

/// The cells of the diagram whose residual is above a level, the worst first. None if there are
/// more than `most`.
std::vector<int> restlessCells(const State<2>& state, const Evaluator<2>& evaluator,
                               double weightOffset, double level, int most) {
  constexpr int blockSize = 1 << 12;
  const PowerDiagram<2>& diagram = evaluator.diagram();
  std::vector<std::vector<std::pair<float, int>>> found(blockCount(diagram.cellCount(), blockSize));
  std::atomic<int> total = 0;
  evaluator.execution().forEachBlock(diagram.cellCount(), blockSize, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end && total <= most; ++cell) {
      const int i = diagram.generatorOf(cell);
      if (const double residual = i < 0 ? 0 : residualAt(state, i, evaluator.cost(), weightOffset);
          residual > level) {
        found[block.index].emplace_back(-residual, cell);
      }
    }
    total += count(found[block.index]);
  });
  std::vector<int> cells;
  if (total <= most) {
    std::vector<std::pair<float, int>> ranked = joined(found);
    std::sort(ranked.begin(), ranked.end());
    for (const auto& [rank, cell] : ranked) {
      cells.push_back(cell);
    }
  }
  return cells;
}

/// Some of the cells, whose cores hold all the others. None if that takes more than `most`.
std::vector<int> centresFor(const std::vector<int>& cells, const PowerDiagram<2>& diagram,
                            int most) {
  std::vector<int> centres;
  std::vector<bool> isServed(diagram.cellCount());
  Neighbourhood core(diagram);
  for (const int cell : cells) {
    if (isServed[cell]) {
      continue;
    }
    if (count(centres) == most) {
      return {};
    }
    centres.push_back(cell);
    core.startAt(cell);
    core.grow(coreRings);
    for (const int near : core.cells()) {
      isServed[near] = true;
    }
  }
  return centres;
}

RestlessRegion regionAround(int centre, const PowerDiagram<2>& diagram, Neighbourhood& around) {
  around.startAt(centre);
  around.grow(freeRings);
  const int freeCount = count(around.cells());
  around.grow(rimRings);
  RestlessRegion region{around.cells(), count(around.cells()) - freeCount, around.innerBounds()};
  for (int& member : region.members) {
    member = diagram.generatorOf(member);
  }
  return region;
}

/// Not if it has no rim, or meets itself round a periodic axis.
bool isUsable(const RestlessRegion& region, const Domain<2>& domain) {
  for (int axis = 0; axis < 2; ++axis) {
    if (domain.periodic()[axis] &&
        region.window.sizes()[axis] > 0.75 * domain.bounds().sizes()[axis]) {
      return false;
    }
  }
  return region.rimCount > 0;
}

std::vector<Wave> inWaves(std::vector<RestlessRegion> regions, int generatorCount) {
  std::vector<Wave> waves;
  std::vector<int> firstFreeWave(regions.empty() ? 0 : generatorCount);
  for (RestlessRegion& region : regions) {
    int wave = 0;
    for (const int i : region.members) {
      wave = std::max(wave, firstFreeWave[i]);
    }
    for (const int i : region.members) {
      firstFreeWave[i] = wave + 1;
    }
    waves.resize(std::max(count(waves), wave + 1));
    waves[wave].push_back(std::move(region));
  }
  return waves;
}

} // namespace

Generators<2> generatorsOf(const RestlessRegion& region, const State<2>& state,
                           const Domain<2>& domain) {
  Generators<2> generators;
  for (const int i : region.members) {
    Generator<2>& generator = generators.emplace_back(state.generators[i]);
    const Vector<2> step = generator.position - region.window.center();
    generator.position += domain.shortest(step) - step;
  }
  return generators;
}

std::vector<Wave> findRegions(const State<2>& state, const Evaluator<2>& evaluator,
                              double weightOffset, double level) {
  const PowerDiagram<2>& diagram = evaluator.diagram();
  const Execution& execution = evaluator.execution();
  const int most = state.size() / usualRegionSize;
  if (most < 3 || diagram.generatorCount() != state.size()) {
    return {};
  }
  // More restless cells than this would seldom fit in so few regions.
  const int mostRestless = state.size() / 32;
  const std::vector<int> centres =
      centresFor(restlessCells(state, evaluator, weightOffset, level, mostRestless), diagram, most);

  std::vector<RestlessRegion> regions(centres.size());
  std::vector<Neighbourhood> around(execution.threads(), Neighbourhood(diagram));
  execution.forEachBlock(count(centres), 1, [&](const Block& block) {
    regions[block.index] = regionAround(centres[block.index], diagram, around[block.worker]);
  });
  const auto isUseless = [&](const RestlessRegion& region) {
    return !isUsable(region, diagram.domain());
  };
  regions.erase(std::remove_if(regions.begin(), regions.end(), isUseless), regions.end());
  return inWaves(std::move(regions), state.size());
}

} // namespace powercells
