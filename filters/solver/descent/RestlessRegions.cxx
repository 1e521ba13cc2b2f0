#include "solver/descent/RestlessRegions.h"

#include "diagram/Neighbourhood.h"

#include <algorithm>
#include <atomic>

namespace powercells {
namespace {

/// A slipping defect moves about this many rings of cells.
constexpr int freeRings = 8;
/// A patch serves the restless cells this near to its centre.
constexpr int coreRings = 5;
/// The first bounds the free cells, and the second those that slip past it.
constexpr int rimRings = 2;
/// Among hexagons.
constexpr int usualPatchSize = 3 * (freeRings + rimRings) * (freeRings + rimRings + 1) + 1;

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

CellPatch patchAround(int centre, const PowerDiagram<2>& diagram, Neighbourhood& around) {
  around.startAt(centre);
  around.grow(freeRings);
  const int freeCount = count(around.cells());
  around.grow(rimRings);
  CellPatch patch{around.cells(), count(around.cells()) - freeCount, around.innerBounds()};
  for (int& member : patch.members) {
    member = diagram.generatorOf(member);
  }
  return patch;
}

/// Not if it has no rim, or meets itself round a periodic axis.
bool isUsable(const CellPatch& patch, const Domain<2>& domain) {
  for (int axis = 0; axis < 2; ++axis) {
    if (domain.periodic()[axis] &&
        patch.window.sizes()[axis] > 0.75 * domain.bounds().sizes()[axis]) {
      return false;
    }
  }
  return patch.rimCount > 0;
}

std::vector<Wave> inWaves(std::vector<CellPatch> patches, int generatorCount) {
  std::vector<Wave> waves;
  std::vector<int> firstFreeWave(patches.empty() ? 0 : generatorCount);
  for (CellPatch& patch : patches) {
    int wave = 0;
    for (const int i : patch.members) {
      wave = std::max(wave, firstFreeWave[i]);
    }
    for (const int i : patch.members) {
      firstFreeWave[i] = wave + 1;
    }
    waves.resize(std::max(count(waves), wave + 1));
    waves[wave].push_back(std::move(patch));
  }
  return waves;
}

} // namespace

Generators<2> generatorsOf(const CellPatch& patch, const State<2>& state, const Domain<2>& domain) {
  Generators<2> generators;
  for (const int i : patch.members) {
    Generator<2>& generator = generators.emplace_back(state.generators[i]);
    const Vector<2> step = generator.position - patch.window.center();
    generator.position += domain.shortest(step) - step;
  }
  return generators;
}

std::vector<Wave> findPatches(const State<2>& state, const Evaluator<2>& evaluator,
                              double weightOffset, double level) {
  const PowerDiagram<2>& diagram = evaluator.diagram();
  const Execution& execution = evaluator.execution();
  const int most = state.size() / usualPatchSize;
  if (most < 3 || diagram.generatorCount() != state.size()) {
    return {};
  }
  // More restless cells than this would seldom fit in so few patches.
  const int mostRestless = state.size() / 32;
  const std::vector<int> centres =
      centresFor(restlessCells(state, evaluator, weightOffset, level, mostRestless), diagram, most);

  std::vector<CellPatch> patches(centres.size());
  std::vector<Neighbourhood> around(execution.threads(), Neighbourhood(diagram));
  execution.forEachBlock(count(centres), 1, [&](const Block& block) {
    patches[block.index] = patchAround(centres[block.index], diagram, around[block.worker]);
  });
  const auto isUseless = [&](const CellPatch& patch) { return !isUsable(patch, diagram.domain()); };
  patches.erase(std::remove_if(patches.begin(), patches.end(), isUseless), patches.end());
  return inWaves(std::move(patches), state.size());
}

} // namespace powercells
