#include "diagram/PowerDiagram.h"

#include "diagram/PeriodicCopies.h"
#include "lifting/insertion/SpatialOrder.h"
#include "lifting/repair/Repair.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <numeric>

namespace powercells {
namespace {

constexpr int sitesPerBlock = 1 << 12;

} // namespace

template <int D>
PowerDiagram<D>::PowerDiagram(const Domain<D>& domain, const Domain<D>& core)
    : domain_(domain), grid_(domain), vertices_(32 * epsilon * core.bounds().sizes().minCoeff()) {}

template <int D>
void PowerDiagram<D>::restart(std::vector<int> generatorOfCell) {
  generatorOfCell_ = std::move(generatorOfCell);
  generatorCount_ = cellCount();
  ids_.clear();
  copies_.clear();
  isSeen_.clear();
  triangulation_.reset(grid_.enclosure().walls(), grid_.enclosure().corners());
}

template <int D>
void PowerDiagram<D>::build(const Generators<D>& generators, const Execution& execution) {
  const auto positionOfGenerator = [&](int i) { return grid_.snapped(generators[i].position); };
  restart(spatialOrder<D>(count(generators), positionOfGenerator, execution));
  const auto siteOfCell = [&](int cell) {
    const int i = generatorOf(cell);
    return std::pair(WeightedPoint<D>{positionOfGenerator(i), generators[i].weight},
                     grid_.rankOf(i, Shift<D>::Zero()));
  };
  triangulation_.add(cellCount(), siteOfCell, execution);
  insertAddedSites(execution);

  if (domain_.isPeriodic()) {
    addPeriodicCopies(execution);
  }
}

template <int D>
void PowerDiagram<D>::insertAddedSites(const Execution& execution) {
  const int firstNew = triangulation_.insertAdded(execution);
  vertices_.compute(triangulation_, firstNew, execution);
}

template <int D>
void PowerDiagram<D>::addPeriodicCopies(const Execution& execution) {
  const std::vector<ShiftRange<D>> ranges = shiftsThatMayMeetTheBox(*this, execution);
  std::vector<Copy<D>> copies;
  const auto hasCopies = [&](int cell) { return ranges[cell].lowest != ranges[cell].highest; };
  for (const int cell : execution.itemsWhere(cellCount(), 1 << 16, hasCopies)) {
    ranges[cell].forEach([&](const Shift<D>& shift) {
      if (!shift.isZero()) {
        copies.push_back({cell, shift});
      }
    });
  }
  insertCopies(copies, execution);
  NeighbouringCopies<D> next =
      copiesNextToGenerators(*this, ranges, grid_.largestShift(), execution);
  isSeen_ = std::move(next.isSeen);
  insertCopies(next.missing, execution);
}

/// By their shifts and then their cells, which keeps them in a spatial order.
template <int D>
void PowerDiagram<D>::insertCopies(const std::vector<Copy<D>>& copies, const Execution& execution) {
  std::map<Rank, std::pair<Shift<D>, std::vector<int>>> byShift;
  for (const auto& [cell, shift] : copies) {
    auto& entry = byShift[grid_.rankOf(0, shift)];
    entry.first = shift;
    entry.second.push_back(cell);
  }
  for (auto& [order, entry] : byShift) {
    auto& [shift, cells] = entry;
    std::sort(cells.begin(), cells.end());
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    const Vector<D> step = grid_.translationBy(shift);
    for (const int cell : cells) {
      triangulation_.add({positionOf(cell) + step, sites().point(siteOf(cell)).weight},
                         grid_.rankOf(generatorOf(cell), shift));
      copies_.push_back({cell, shift});
    }
  }
  insertAddedSites(execution);
}

template <int D>
void PowerDiagram<D>::update(const Generators<D>& generators, const std::vector<SeedId>& ids,
                             const Execution& execution) {
  // The many flips of a descent's first steps scatter the simplices in memory, which makes each
  // later step a tenth slower. By this update they have become rare.
  constexpr int updateThatTidies = 128;
  updateCount_ = ids_.empty() ? 0 : updateCount_ + 1;
  if (ids_.empty() || updateCount_ == updateThatTidies || !repairFor(generators, ids, execution)) {
    build(generators, execution);
  }
  if (ids_.size() != ids.size()) {
    ids_ = ids;
  }
}

template <int D>
bool PowerDiagram<D>::repairFor(const Generators<D>& generators, const std::vector<SeedId>& ids,
                                const Execution& execution) {
  const std::vector<int> leftOut = renumberGenerators(ids);
  if (!isWithinReach(generators, execution) || !foldCopies(execution) ||
      !removePoints(triangulation_, leftOut, execution)) {
    return false;
  }
  execution.forEach(cellCount(), sitesPerBlock, [&](int cell) {
    if (const int i = generatorOf(cell); i >= 0) {
      triangulation_.move(siteOf(cell),
                          {grid_.snapped(generators[i].position), generators[i].weight});
    }
  });
  return repair(triangulation_, vertices_, execution);
}

/// Returns the sites of the generators that the ids leave out.
template <int D>
std::vector<int> PowerDiagram<D>::renumberGenerators(const std::vector<SeedId>& ids) {
  std::vector<int> leftOut;
  if (count(ids) == generatorCount_) {
    return leftOut;
  }
  std::vector<int> newIndex(generatorCount_, -1);
  for (int old = 0, i = 0; i < count(ids); ++old) {
    if (ids_[old] == ids[i]) {
      newIndex[old] = i++;
    }
  }
  for (int cell = 0; cell < cellCount(); ++cell) {
    if (int& i = generatorOfCell_[cell]; i >= 0) {
      i = newIndex[i];
      if (i < 0) {
        leftOut.push_back(siteOf(cell));
      }
    }
  }
  generatorCount_ = count(ids);
  return leftOut;
}

/// A repair cannot bring back a hidden generator, or follow one that leaps round the torus.
template <int D>
bool PowerDiagram<D>::isWithinReach(const Generators<D>& generators,
                                    const Execution& execution) const {
  const Torus<D>& torus = grid_.torus();
  std::atomic<bool> all = true;
  execution.forEach(cellCount(), sitesPerBlock, [&](int cell) {
    if (const int i = generatorOf(cell); i >= 0) {
      const Vector<D>& from = positionOf(cell);
      const Vector<D> step = domain_.isPeriodic()
                                 ? torus.nearest(domain_.wrap(generators[i].position), from) - from
                                 : Vector<D>::Zero().eval();
      if (isEmpty(cell) || (step.array().abs() > Torus<D>::step * torus.period.array()).any()) {
        all = false;
      }
    }
  });
  return all;
}

template <int D>
bool PowerDiagram<D>::foldCopies(const Execution& execution) {
  if (isSeen_.empty()) {
    return true;
  }
  if (!grid_.canFold()) {
    return false;
  }
  std::vector<int> originals(sites().size());
  std::iota(originals.begin(), originals.begin() + sites().wallCount(), 0);
  for (int site = sites().wallCount(); site < sites().size(); ++site) {
    originals[site] = isEmpty(copyAt(site).cell) ? -1 : siteOf(copyAt(site).cell);
  }
  if (!triangulation_.fold(grid_.torus(), siteOf(cellCount()), originals, execution)) {
    return false;
  }
  copies_ = {};
  isSeen_ = std::vector<std::uint8_t>();
  return true;
}

template <int D>
void PowerDiagram<D>::buildPart(std::vector<int> generatorOfCell, int pointCount,
                                const std::function<RankedPoint<D>(int)>& pointAt,
                                const Execution& execution) {
  restart(std::move(generatorOfCell));
  triangulation_.add(pointCount, pointAt, execution);
  insertAddedSites(execution);
}

template <int D>
void PowerDiagram<D>::addGhosts(const std::vector<RankedPoint<D>>& ghosts,
                                const Execution& execution) {
  for (const auto& [point, rank] : ghosts) {
    triangulation_.add(point, rank);
  }
  if (!ghosts.empty()) {
    insertAddedSites(execution);
  }
}

template <int D>
bool PowerDiagram<D>::movePart(const Generators<D>& ofCells, const Generators<D>& ghosts,
                               const Execution& execution) {
  const auto pointAt = [&](int k) -> const Generator<D>& {
    return k < cellCount() ? ofCells[k] : ghosts[k - cellCount()];
  };
  const int pointCount = cellCount() + count(ghosts);
  std::vector<int> leftOut;
  for (int k = 0; k < pointCount; ++k) {
    if (isGone(pointAt(k))) {
      leftOut.push_back(siteOf(k));
    } else if (triangulation_.simplexAt(siteOf(k)) < 0) {
      return false;
    }
  }
  if (!removePoints(triangulation_, leftOut, execution)) {
    return false;
  }
  execution.forEach(pointCount, sitesPerBlock, [&](int k) {
    if (!isGone(pointAt(k))) {
      triangulation_.move(siteOf(k), pointAt(k));
    }
  });
  return repair(triangulation_, vertices_, execution);
}

template class PowerDiagram<2>;
template class PowerDiagram<3>;

} // namespace powercells
