#include "diagram/CellNeighbours.h"

#include "support/Compiler.h"

#include <algorithm>
#include <atomic>

namespace powercells {

void CellNeighbours::appendTo(std::vector<int>& sites, int cell) {
  if (diagram_.isEmpty(cell)) {
    return;
  }
  const Simplex<3>* const simplices = diagram_.triangulation().simplices().data();
  simplexMarks_.resize(diagram_.triangulation().simplices().size());
  siteMarks_.resize(diagram_.sites().size());
  const int site = diagram_.siteOf(cell);
  const int wallCount = diagram_.sites().wallCount();
  int entryCount = 0;
  int foundCount = 0;
  // Neither has a branch, which would be unpredictable. The entry after the last is scratch.
  const auto enter = [&](FacetLink link) {
    entries_[entryCount] = link;
    entryCount +=
        static_cast<int>(std::exchange(simplexMarks_[link.simplex()], Mark::Met) == Mark::New);
    prefetch(simplices + link.simplex());
  };
  const auto meet = [&](int other) {
    found_[foundCount] = other;
    foundCount += static_cast<int>(std::exchange(siteMarks_[other], Mark::Met) == Mark::New) &
                  static_cast<int>(other >= wallCount);
  };

  const int first = diagram_.triangulation().simplexAt(site);
  const std::array<int, 3>& others = facetCorners<3>[simplices[first].cornerOf(site)];
  enter({first, others[0]});
  enter(simplices[first].across[others[0]]);
  meet(simplices[first].sites[others[1]]);
  meet(simplices[first].sites[others[2]]);
  for (int k = 0; k < entryCount; ++k) {
    if (entryCount + 4 > count(entries_)) {
      entries_.resize(2 * entries_.size());
      found_.resize(entries_.size());
    }
    const FacetLink entry = entries_[k];
    const Simplex<3>& simplex = simplices[entry.simplex()];
    const int own = simplex.cornerOf(site);
    // The two corners that are neither the cell's nor the one just met.
    const int exit = own ^ (((own ^ entry.corner()) & 1) + 1);
    meet(simplex.sites[entry.corner()]);
    enter(simplex.across[exit]);
    enter(simplex.across[exit ^ own ^ entry.corner()]);
  }

  for (int k = 0; k < entryCount; ++k) {
    simplexMarks_[entries_[k].simplex()] = Mark::New;
  }
  for (int k = 0; k < foundCount; ++k) {
    siteMarks_[found_[k]] = Mark::New;
  }
  sites.insert(sites.end(), found_.begin(), found_.begin() + foundCount);
}

/// D faces meet at each vertex, so by Euler's formula the vertices tell how many faces there are.
template <int D>
std::vector<int> countNeighbours(const PowerDiagram<D>& diagram, const Execution& execution) {
  constexpr int blockSize = 1 << 14;
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  std::vector<std::atomic<int>> vertexCounts(diagram.sites().size());
  std::vector<std::vector<std::pair<int, int>>> found(blockCount(count(simplices), blockSize));
  execution.forEachBlock(count(simplices), blockSize, [&](const Block& block) {
    for (int index = block.begin; index < block.end; ++index) {
      const std::array<int, D + 1>& sites = simplices[index].sites;
      for (int corner = 0; corner <= D && !simplices[index].isRemoved(); ++corner) {
        if (!diagram.sites().isWall(sites[corner])) {
          vertexCounts[sites[corner]].fetch_add(1, std::memory_order_relaxed);
          continue;
        }
        for (const int site : sites) {
          found[block.index].emplace_back(site - diagram.siteOf(0), sites[corner]);
        }
      }
    }
  });
  std::vector<int> counts(diagram.cellCount());
  execution.forEach(count(counts), blockSize, [&](int cell) {
    const int vertexCount = vertexCounts[diagram.siteOf(cell)];
    counts[cell] = D == 2 ? vertexCount : vertexCount / 2 + 2;
  });
  std::vector<std::pair<int, int>> onWalls = joined(found);
  std::sort(onWalls.begin(), onWalls.end());
  onWalls.erase(std::unique(onWalls.begin(), onWalls.end()), onWalls.end());
  for (const auto& [cell, wall] : onWalls) {
    if (0 <= cell && cell < count(counts)) {
      --counts[cell];
    }
  }
  return counts;
}

POWERCELLS_INSTANTIATE(countNeighbours);

} // namespace powercells
