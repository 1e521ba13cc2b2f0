#pragma once

#include "solver/swaps/Demand.h"
#include "support/Span.h"

namespace powercells {

/// A generator of a plan on lumps.
struct Facility {
  Vector<3> spot;
  /// Its place in the plan, which keeps its seed. −1 for one that is only proposed.
  int slot;
  /// −1 unless it stands on one.
  int candidate = -1;
  bool isFixed = false;
  bool isOpen = true;
};

/// Facilities, with each lump and each candidate given to the nearest.
class Allocation {
public:
  struct Cell {
    double mass = 0;
    double transport = 0;
    /// By how much its transport would rise if its lumps went to their second facilities.
    double utility = 0;
  };

  struct Service {
    int first = -1;
    int second = -1;
    /// From the first.
    Vector<3> step;
    double cost;
    double secondCost;
  };

  /// Both must outlive it.
  Allocation(const Demand& demand, const std::vector<Vector<3>>& candidates)
      : demand_(demand), candidates_(candidates), ofLumps_(demand.size()),
        ofCandidates_(candidates.size()) {}

  /// Looks again at what is served, first or second, by the facilities that are marked.
  void update(const std::vector<Facility>& facilities, const std::vector<bool>& isStale,
              const Execution& execution);

  const Cell& cell(int slot) const { return cells_[slot]; }
  Span<const int> lumpsOf(int slot) const { return lumpsBySlot_.of(slot); }
  Span<const int> candidatesOf(int slot) const { return candidatesBySlot_.of(slot); }
  const Service& ofLump(int k) const { return ofLumps_[k]; }
  const Service& ofCandidate(int k) const { return ofCandidates_[k]; }

  /// Up to so many open facilities round one, which comes first. They follow its cell's borders,
  /// from a random side on.
  std::vector<int> slotsRound(int centre, int wanted, Random& random) const;

private:
  struct Lists {
    std::vector<int> starts;
    std::vector<int> items;

    Span<const int> of(int slot) const {
      return {items.data() + starts[slot], starts[slot + 1] - starts[slot]};
    }
  };

  Lists serve(const std::vector<Vector<3>>& spots, std::vector<Service>& services,
              const std::vector<bool>& isStale, const Execution& execution) const;

  const Demand& demand_;
  const std::vector<Vector<3>>& candidates_;
  PointTree tree_;
  std::vector<bool> isOpen_;
  std::vector<Service> ofLumps_;
  std::vector<Service> ofCandidates_;
  Lists lumpsBySlot_;
  Lists candidatesBySlot_;
  std::vector<Cell> cells_;
};

} // namespace powercells
