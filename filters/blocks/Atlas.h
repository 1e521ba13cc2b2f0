#pragma once

#include "blocks/Reach.h"
#include "diagram/PeriodicGrid.h"

#include <vector>

namespace powercells {

/// All that every process knows of another's generators.
template <int D>
struct BlockSummary {
  /// Empty if it has none.
  WeightedBox<D> box;
  Home<D> home;
  /// Whether some have left a periodic box, in which they were at first.
  bool hasStrays = false;
  bool needsRebuilding = false;
};

/// The blocks of all processes, with their periodic copies.
template <int D>
class Atlas {
public:
  /// Features finer than the resolution are taken for ties.
  Atlas(const Domain<D>& domain, const PeriodicGrid<D>& grid, double resolution);

  /// The number of copies of a block that it would have to look at, at the most.
  static int shiftCountFor(const Domain<D>& domain);

  const Reach<D>& reach() const { return reach_; }

  /// All processes call it together.
  void publish(const BlockSummary<D>& own, const Ranks& ranks);
  const BlockSummary<D>& operator[](int rank) const { return blocks_[rank]; }
  const BlockSummary<D>& own() const { return blocks_[ownRank_]; }
  int ownRank() const { return ownRank_; }
  bool needsRebuilding() const;

  /// Calls visit(rank, shift) for each copy of each block that has generators, but the own itself.
  template <typename Visit>
  void forEachOther(const Visit& visit) const {
    for (int rank = 0; rank < count(blocks_) && !own().box.bounds.isEmpty(); ++rank) {
      for (const int shift : shiftsInUse_) {
        if (!blocks_[rank].box.bounds.isEmpty() && (rank != ownRank_ || shift != noShift())) {
          visit(rank, shift);
        }
      }
    }
  }

  /// Shifts are numbered in the order that breaks ties.
  int noShift() const { return count(translations_) / 2; }
  const Vector<D>& translationBy(int shift) const { return translations_[shift]; }
  WeightedBox<D> shifted(const WeightedBox<D>& box, int shift) const {
    return {box.bounds.translated(translations_[shift]), box.heaviest};
  }
  Rank rankOf(SeedId id, int shift) const { return id * count(translations_) + shift; }
  SeedId idOf(Rank rank) const { return rank / count(translations_); }

private:
  Reach<D> reach_;
  std::vector<Vector<D>> translations_;
  /// The shifts that can matter while no generator has left the box.
  std::vector<int> nearShifts_;
  std::vector<int> shiftsInUse_;
  std::vector<BlockSummary<D>> blocks_;
  int ownRank_ = 0;
};

} // namespace powercells
