#include "blocks/Atlas.h"

namespace powercells {
namespace {

/// A generator that has left the box may need a copy that is one period farther away.
template <int D>
Shift<D> widestShiftIn(const Domain<D>& domain, const PeriodicGrid<D>& grid) {
  return Shift<D>::NullaryExpr([&](Eigen::Index axis) {
    return domain.periodic()[axis] ? grid.largestShift()[axis] + 1 : 0;
  });
}

} // namespace

template <int D>
Atlas<D>::Atlas(const Domain<D>& domain, const PeriodicGrid<D>& grid, double resolution)
    : reach_(resolution) {
  const Shift<D> widest = widestShiftIn(domain, grid);
  ShiftRange<D>{-widest, widest}.forEach([&](const Shift<D>& shift) {
    if ((shift.array().abs() <= grid.largestShift().array()).all()) {
      nearShifts_.push_back(count(translations_));
    }
    translations_.push_back(grid.translationBy(shift));
  });
}

template <int D>
int Atlas<D>::shiftCountFor(const Domain<D>& domain) {
  return (2 * widestShiftIn(domain, PeriodicGrid<D>(domain)).array() + 1).prod();
}

template <int D>
void Atlas<D>::publish(const BlockSummary<D>& own, const Ranks& ranks) {
  blocks_ = ranks.gather(std::vector{own});
  ownRank_ = ranks.own();
  shiftsInUse_ = nearShifts_;
  if (std::any_of(blocks_.begin(), blocks_.end(), [](auto& block) { return block.hasStrays; })) {
    shiftsInUse_.resize(translations_.size());
    std::iota(shiftsInUse_.begin(), shiftsInUse_.end(), 0);
  }
}

template <int D>
bool Atlas<D>::needsRebuilding() const {
  return std::any_of(blocks_.begin(), blocks_.end(),
                     [](const BlockSummary<D>& block) { return block.needsRebuilding; });
}

template class Atlas<2>;
template class Atlas<3>;

} // namespace powercells
