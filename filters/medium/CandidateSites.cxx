#include "medium/CandidateSites.h"

namespace powercells {

template <int D>
CandidateSites<D>::CandidateSites(std::vector<Vector<D>> places, const Domain<D>& domain,
                                  const Distance<D>& distance, const Execution& execution)
    : domain_(domain), distance_(distance), places_(std::move(places)) {
  std::vector<Vector<3>> spots(places_.size());
  std::transform(places_.begin(), places_.end(), spots.begin(),
                 [this](const Vector<D>& place) { return spotOf(place); });
  tree_ = {std::move(spots), Embedding(domain, distance, D).shifts, execution};
}

template <int D>
std::vector<int> CandidateSites<D>::freeNear(const Vector<D>& place, int wanted,
                                             const std::vector<bool>& isTaken) const {
  std::vector<PointTree::Near> found;
  tree_.findNearest(
      spotOf(place), wanted, [&](int k) { return !isTaken[k]; }, found);
  std::vector<int> indices(found.size());
  std::transform(found.begin(), found.end(), indices.begin(),
                 [](const PointTree::Near& near) { return near.index; });
  return indices;
}

template <int D>
double CandidateSites<D>::gapTo(const Vector<D>& place) const {
  return domain_.shortest(distance_.stepBetween(place, places_[nearestTo(place)])).norm();
}

template <int D>
std::vector<bool> CandidateSites<D>::takenByFixed(const State<D>& state) const {
  std::vector<bool> isTaken(size());
  for (int i = 0; i < state.fixedCount; ++i) {
    const Vector<D>& place = state.generators[i].position;
    if (gapTo(place) <= distance_.unit() * domain_.resolution()) {
      isTaken[nearestTo(place)] = true;
    }
  }
  return isTaken;
}

template <int D>
std::vector<bool> CandidateSites<D>::takenBy(const State<D>& state) const {
  std::vector<bool> isTaken = takenByFixed(state);
  for (int i = state.fixedCount; i < state.size(); ++i) {
    isTaken[nearestTo(state.generators[i].position)] = true;
  }
  return isTaken;
}

template <int D>
void CandidateSites<D>::snap(State<D>& state) const {
  std::vector<bool> isTaken = takenByFixed(state);
  std::vector<std::pair<double, int>> turns;
  for (int i = state.fixedCount; i < state.size(); ++i) {
    turns.emplace_back(gapTo(state.generators[i].position), i);
  }
  std::sort(turns.begin(), turns.end());
  std::vector<int> kept(state.fixedCount);
  std::iota(kept.begin(), kept.end(), 0);
  for (const auto& [gap, i] : turns) {
    Vector<D>& position = state.generators[i].position;
    if (const int free = nearestTo(position, [&](int k) { return !isTaken[k]; }); free >= 0) {
      isTaken[free] = true;
      position = places_[free];
      kept.push_back(i);
    }
  }
  if (count(kept) < state.size()) {
    std::sort(kept.begin(), kept.end());
    state = state.withoutMoments();
    state.keep(kept);
  }
}

template class CandidateSites<2>;
template class CandidateSites<3>;

} // namespace powercells
