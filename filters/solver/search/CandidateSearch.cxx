#include "solver/search/CandidateSearch.h"

#include "solver/swaps/CandidateMoves.h"
#include "support/Error.h"

#include <set>

namespace powercells {

template <int D>
void tryCandidateMoves(Search<D>& search, const Random& random) {
  constexpr int movesInARound = 4;
  const Medium<D>& medium = search.medium();
  const CandidateSites<D>* list = medium.confinement().list();
  if (list == nullptr || search.demand() == nullptr) {
    return;
  }
  // The moves are ranked by straight distances.
  const int patience = medium.traits().isSmooth ? 25 : 2;
  std::vector<CandidateMove> moves;
  auto next = moves.begin();
  // A move that has failed seldom succeeds because of another, far off.
  std::set<std::pair<int, int>> failed;
  int evaluations = 0;
  for (int round = 0, idle = 0; idle < patience; ++round) {
    search.execution().report(0,
                              text("Trying other candidates: energy ", search.best().now.energy));
    Trial<D> present = search.best();
    if (idle == 0) {
      if (present.state.moments.cells.empty()) {
        search.relax(present, 0, 0, random, search.execution());
      }
      moves = promisingMoves(present.state, *search.demand(), medium, search.cost(),
                             search.variesCount(), search.execution());
      next = moves.begin();
    }
    std::vector<Trial<D>> trials;
    std::vector<std::pair<int, int>> tried;
    for (; next != moves.end() && count(trials) < movesInARound; ++next) {
      const std::pair key(
          next->closed < 0 ? -1 : list->nearestTo(present.state.generators[next->closed].position),
          next->opened);
      if (State<D> state = afterMove(present.state, *next, *list);
          failed.count(key) == 0 && medium.canDivideAmong(state)) {
        trials.push_back({std::move(state), {}});
        tried.push_back(key);
      }
    }
    if (trials.empty()) {
      return;
    }
    search.forEach(trials, [&](int k, const Execution& execution) {
      search.relax(trials[k], 8, 1e-3, random.fork(round).fork(k), execution);
    });
    ++idle;
    for (int k = 0; k < count(trials); ++k) {
      evaluations += std::exchange(trials[k].evaluations, 0);
      if (trials[k].isBelow(present)) {
        idle = 0;
      } else {
        failed.insert(tried[k]);
      }
    }
    if (idle == 0) {
      trials[0].evaluations = std::exchange(evaluations, 0);
      search.conclude(trials);
    }
  }
}

POWERCELLS_INSTANTIATE(tryCandidateMoves);

} // namespace powercells
