#include "solver/swaps/Allocation.h"

#include "support/Buckets.h"

namespace powercells {

Allocation::Lists Allocation::serve(const std::vector<Vector<3>>& spots,
                                    std::vector<Service>& services,
                                    const std::vector<bool>& isStale,
                                    const Execution& execution) const {
  execution.forEachBlock(count(spots), 1 << 10, [&](const Block& block) {
    std::vector<PointTree::Near> nearest;
    for (int k = block.begin; k < block.end; ++k) {
      Service& service = services[k];
      if (service.first >= 0 && !isStale[service.first] && !isStale[service.second]) {
        continue;
      }
      tree_.findNearest(
          spots[k], 2, [&](int slot) { return isOpen_[slot]; }, nearest);
      service = {nearest[0].index, nearest.back().index, nearest[0].step,
                 demand_.space.costOf(nearest[0].squaredDistance),
                 demand_.space.costOf(nearest.back().squaredDistance)};
    }
  });
  Lists lists{{}, std::vector<int>(spots.size())};
  lists.starts = sortIntoBuckets(
      count(spots), count(isOpen_), [&](int k) { return services[k].first; },
      [&](int k, int at) { lists.items[at] = k; }, execution);
  return lists;
}

void Allocation::update(const std::vector<Facility>& facilities, const std::vector<bool>& isStale,
                        const Execution& execution) {
  std::vector<Vector<3>> spots;
  isOpen_.clear();
  for (const Facility& facility : facilities) {
    spots.push_back(facility.spot);
    isOpen_.push_back(facility.isOpen);
  }
  tree_ = {std::move(spots), demand_.space.shifts, execution};
  lumpsBySlot_ = serve(demand_.spots, ofLumps_, isStale, execution);
  candidatesBySlot_ = serve(candidates_, ofCandidates_, isStale, execution);
  cells_.assign(facilities.size(), {});
  for (int k = 0; k < demand_.size(); ++k) {
    const Service& service = ofLumps_[k];
    Cell& cell = cells_[service.first];
    cell.mass += demand_.masses[k];
    cell.transport += demand_.masses[k] * service.cost;
    cell.utility += demand_.masses[k] * (service.secondCost - service.cost);
  }
}

std::vector<int> Allocation::slotsRound(int centre, int wanted, Random& random) const {
  std::vector<int> slots{centre};
  const auto isNew = [&](int slot) {
    return isOpen_[slot] && std::find(slots.begin(), slots.end(), slot) == slots.end();
  };
  for (int next = 0; count(slots) < wanted; ++next) {
    // The cells of a cluster may border only on each other.
    if (next == count(slots)) {
      const int nearest = tree_.nearestTo(tree_[centre], isNew);
      if (nearest < 0) {
        break;
      }
      slots.push_back(nearest);
    }
    const Span<const int> lumps = lumpsOf(slots[next]);
    const auto first = static_cast<int>(random.uniform() * lumps.size());
    for (int k = 0; k < lumps.size() && count(slots) < wanted; ++k) {
      if (const int beyond = ofLumps_[lumps.round(first + k)].second; isNew(beyond)) {
        slots.push_back(beyond);
      }
    }
  }
  return slots;
}

} // namespace powercells
