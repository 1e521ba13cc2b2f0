#include "medium/convex/RestlessRegions.h"

#include "diagram/CellNeighbours.h"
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

/// The worst first. None if there are more than `most`.
template <int D>
std::vector<int> restlessCells(const PowerDiagram<D>& diagram, const Unrest& unrestOf, int most,
                               const Execution& execution) {
  constexpr int blockSize = 1 << 12;
  std::vector<std::vector<std::pair<float, int>>> found(blockCount(diagram.cellCount(), blockSize));
  std::atomic<int> total = 0;
  execution.forEachBlock(diagram.cellCount(), blockSize, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end && total <= most; ++cell) {
      const int i = diagram.generatorOf(cell);
      if (const double unrest = i < 0 ? 0 : unrestOf(i); unrest > 0) {
        found[block.index].emplace_back(-unrest, cell);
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

RestlessRegion<2> regionAround(int centre, const PowerDiagram<2>& diagram, Neighbourhood& around) {
  around.startAt(centre);
  around.grow(freeRings);
  const int freeCount = count(around.cells());
  around.grow(rimRings);
  RestlessRegion<2> region{around.cells(), count(around.cells()) - freeCount, around.innerBounds()};
  for (int& member : region.members) {
    member = diagram.generatorOf(member);
  }
  return region;
}

/// Not if it has no rim, or meets itself round a periodic axis.
bool isUsable(const RestlessRegion<2>& region, const Domain<2>& domain) {
  for (int axis = 0; axis < 2; ++axis) {
    if (domain.periodic()[axis] &&
        region.window.sizes()[axis] > 0.75 * domain.tile().edges()(axis, axis)) {
      return false;
    }
  }
  return region.rimCount > 0;
}

} // namespace

std::vector<RestlessRegion<2>> findRestlessRegions(const PowerDiagram<2>& diagram,
                                                   const Unrest& unrestOf,
                                                   const Execution& execution) {
  const int most = diagram.generatorCount() / usualRegionSize;
  if (most < 3) {
    return {};
  }
  // More restless cells than this would seldom fit in so few regions.
  const int mostRestless = diagram.generatorCount() / 32;
  const std::vector<int> centres =
      centresFor(restlessCells(diagram, unrestOf, mostRestless, execution), diagram, most);

  std::vector<RestlessRegion<2>> regions(centres.size());
  std::vector<Neighbourhood> around(execution.threads(), Neighbourhood(diagram));
  execution.forEachBlock(count(centres), 1, [&](const Block& block) {
    regions[block.index] = regionAround(centres[block.index], diagram, around[block.worker]);
  });
  const auto isUseless = [&](const RestlessRegion<2>& region) {
    return !isUsable(region, diagram.domain());
  };
  regions.erase(std::remove_if(regions.begin(), regions.end(), isUseless), regions.end());
  return regions;
}

std::vector<RestlessRegion<3>> findRestlessRegions(const PowerDiagram<3>& diagram,
                                                   const Unrest& unrestOf,
                                                   const Execution& execution) {
  constexpr int rings = 4;
  const int most = diagram.generatorCount() / 2;
  std::vector<int> cells = restlessCells(diagram, unrestOf, most / 8, execution);
  std::vector<bool> isMember(diagram.cellCount());
  for (const int cell : cells) {
    isMember[cell] = true;
  }
  CellNeighbours neighbours(diagram);
  std::vector<int> sites;
  int outermost = 0;
  for (int ring = 0; ring < rings && count(cells) <= most; ++ring) {
    sites.clear();
    for (; outermost < count(cells); ++outermost) {
      neighbours.appendTo(sites, cells[outermost]);
    }
    for (const int site : sites) {
      if (const int cell = diagram.copyAt(site).cell; !isMember[cell]) {
        isMember[cell] = true;
        cells.push_back(cell);
      }
    }
  }
  if (outermost == count(cells) || count(cells) > most) {
    return {};
  }
  for (int& member : cells) {
    member = diagram.generatorOf(member);
  }
  return {{cells, count(cells) - outermost, diagram.domain().bounds()}};
}

} // namespace powercells
