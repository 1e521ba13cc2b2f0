#include "solver/search/Reseeding.h"

#include "solver/search/Splitting.h"

namespace powercells {

template <int D>
std::optional<State<D>> reseeded(State<D> state, const Domain<D>& domain, const Cost& cost,
                                 Random random) {
  std::vector<bool> isTaken(state.size());
  const auto bestBy = [&](const auto& scoreOf) {
    std::pair<double, int> best{infinity, -1};
    for (int i = 0; i < state.size(); ++i) {
      best = state.cell(i).mass > 0 && !isTaken[i] ? std::min(best, {scoreOf(i), i}) : best;
    }
    return best.second;
  };
  for (int idle = 0; idle < state.fixedCount; ++idle) {
    const Vector<D> place = state.generators[idle].position;
    if (state.cell(idle).mass > 0 || !domain.contains(domain.wrap(place))) {
      continue;
    }
    const int host = bestBy([&](int i) {
      const Vector<D> step = state.distance().stepBetween(state.generators[i].position, place);
      return state.distance().costOf(domain.shortest(step)) - state.generators[i].weight;
    });
    if (host < state.fixedCount) {
      continue;
    }
    state.generators[idle].weight = state.generators[host].weight;
    isTaken[host] = true;
    if (const int neediest = bestBy([&](int i) { return -gainOfOneMore(state, i, cost); });
        neediest >= 0) {
      state.generators[host] = twinOf(state, neediest, random);
      isTaken[neediest] = true;
    }
  }
  const bool hasChanged = std::find(isTaken.begin(), isTaken.end(), true) != isTaken.end();
  return hasChanged ? std::optional(state.withoutMoments()) : std::nullopt;
}

POWERCELLS_INSTANTIATE(reseeded);

} // namespace powercells
