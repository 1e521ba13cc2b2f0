#include "medium/State.h"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace powercells {

template <int D>
State<D>::State(Generators<D> seeds, int fixed)
    : generators(std::move(seeds)), seedIds(generators.size()), idCount(size()), fixedCount(fixed) {
  std::iota(seedIds.begin(), seedIds.end(), 0);
}

template <int D>
bool State<D>::isMeasured() const {
  const auto fits = [this](const auto& list) { return list.empty() || count(list) == size(); };
  const auto isSound = [](const CellMoments<D>& cell) {
    return cell.mass >= 0 && cell.volume >= 0;
  };
  return count(moments.cells) == size() && count(seedIds) == size() && fixedCount <= size() &&
         fits(moments.toTargets) && fits(moments.stiffnesses) && fits(prices) &&
         std::is_sorted(seedIds.begin(), seedIds.end()) &&
         std::all_of(moments.cells.begin(), moments.cells.end(), isSound);
}

template <int D>
int State<D>::cellCount() const {
  const auto isPresent = [](const CellMoments<D>& cell) { return cell.volume > 0; };
  return static_cast<int>(std::count_if(moments.cells.begin(), moments.cells.end(), isPresent));
}

template <int D>
Vector<D> State<D>::pullOn(int i) const {
  const Vector<D>& step = toTarget(i);
  const Vector<D> force = stiffnessOf(i) * step;
  // What holds a generator back takes the part of the force that does not lead to its target.
  return step == cell(i).toCentroid || step.isZero(0)
             ? force
             : Vector<D>(force.dot(step) / step.squaredNorm() * step);
}

template <int D>
bool State<D>::isHeld() const {
  for (int i = fixedCount; i < count(moments.toTargets); ++i) {
    if (moments.toTargets[i] != cell(i).toCentroid) {
      return true;
    }
  }
  return false;
}

template <int D>
std::vector<int> State<D>::indicesThatLast(const Execution& execution) const {
  return execution.itemsWhere(size(), 1 << 14, [&](int i) { return lasts(i); });
}

template <int D>
std::vector<int> State<D>::indicesWithVolume(const Execution& execution) const {
  return execution.itemsWhere(size(), 1 << 14, [&](int i) { return cell(i).volume > 0; });
}

template <int D>
void State<D>::spellOutTargets() {
  for (int i = count(moments.toTargets); i < size(); ++i) {
    moments.toTargets.push_back(cell(i).toCentroid);
  }
}

template <int D>
void State<D>::pinFixed() {
  if (fixedCount > 0) {
    spellOutTargets();
    std::fill_n(moments.toTargets.begin(), fixedCount, Vector<D>::Zero());
  }
}

template <int D>
void State<D>::keep(const std::vector<int>& indices) {
  assert(std::is_sorted(indices.begin(), indices.end()));
  fixedCount = static_cast<int>(std::lower_bound(indices.begin(), indices.end(), fixedCount) -
                                indices.begin());
  keepOnly(generators, indices);
  keepOnly(seedIds, indices);
  if (!moments.cells.empty()) {
    keepOnly(moments.cells, indices);
  }
  if (!moments.stiffnesses.empty()) {
    keepOnly(moments.stiffnesses, indices);
  }
  if (!prices.empty()) {
    keepOnly(prices, indices);
  }
  if (!moments.toTargets.empty()) {
    keepOnly(moments.toTargets, indices);
  }
}

template struct State<2>;
template struct State<3>;

} // namespace powercells
