#include "diagram/CellNeighbours.h"

#include "support/Compiler.h"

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

} // namespace powercells
