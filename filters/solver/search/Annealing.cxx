#include "solver/search/Annealing.h"

#include "solver/energy/Evaluator.h"
#include "solver/search/Splitting.h"
#include "solver/swaps/CandidateMoves.h"
#include "solver/swaps/Swaps.h"
#include "support/Error.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

enum class Move { Add, Merge, Relocate, Heat, Swap };

/// The greatest of some values with this added is drawn with a chance that goes as exp(value).
double gumbel(Random& random) {
  return -std::log(-std::log(std::max(random.uniform(), epsilon)));
}

/// Makes one disturbance of an evaluated state.
template <int D>
class Disturbance {
public:
  Disturbance(const Search<D>& search, Trial<D>& trial, const Random& random,
              const Execution& execution)
      : search_(search), execution_(execution), trial_(trial), state_(trial.state),
        random_(random) {}

  void make(Move move) {
    const double lacking = search_.idealCount() - state_.size();
    const int mostToTake = std::min(state_.size() / 2, state_.size() - state_.fixedCount);
    switch (move) {
    case Move::Add:
      return split(neediest(+1, someUpTo(lacking, state_.size())));
    case Move::Merge:
      return remove(neediest(-1, someUpTo(-lacking, mostToTake)));
    case Move::Relocate:
      return relocate(someUpTo(0, mostToTake));
    case Move::Heat:
      return heat();
    case Move::Swap:
      return swap();
    }
  }

private:
  /// Mostly few, but enough at times to close the gap to the ideal number of cells.
  int someUpTo(double gap, int most) {
    const double reach = std::max(gap, std::sqrt(state_.size()) / 4);
    return std::min(most, 1 + static_cast<int>(reach * std::pow(random_.uniform(), 2)));
  }

  /// The cells near which one more (or, for the sign −1, one fewer) would gain most, with some
  /// chance.
  std::vector<int> neediest(int sign, int wanted) {
    std::vector<std::pair<double, int>> ranked;
    const double chance = 0.1 * std::pow(0.03, random_.uniform());
    for (int i = sign > 0 ? 0 : state_.fixedCount; i < state_.size(); ++i) {
      const double gain = gainOfOneMore(state_, i, search_.cost());
      ranked.emplace_back(-sign * gain - chance * state_.cell(i).transport * gumbel(random_), i);
    }
    std::partial_sort(ranked.begin(), ranked.begin() + wanted, ranked.end());
    std::vector<int> chosen(wanted);
    std::transform(ranked.begin(), ranked.begin() + wanted, chosen.begin(),
                   [](const auto& entry) { return entry.second; });
    return chosen;
  }

  void split(const std::vector<int>& cells) {
    for (const int i : cells) {
      state_.add(twinOf(state_, i, random_));
    }
  }

  void remove(std::vector<int> cells) {
    std::sort(cells.begin(), cells.end());
    std::vector<int> kept;
    for (int i = 0; i < state_.size(); ++i) {
      if (!std::binary_search(cells.begin(), cells.end(), i)) {
        kept.push_back(i);
      }
    }
    state_.keep(kept);
  }

  void relocate(int wanted) {
    const std::vector<int> from = neediest(-1, wanted);
    const std::vector<int> to = neediest(+1, wanted);
    for (int k = 0; k < wanted; ++k) {
      state_.generators[from[k]] = twinOf(state_, to[k], random_);
    }
  }

  void swap() {
    state_ = swapped(state_, *search_.demand(), search_.medium(), search_.cost(),
                     search_.variesCount(), true, random_, execution_);
    makeFeasible(state_, search_.medium(), search_.variesCount());
  }

  /// Lets the generators swing about their centroids while random kicks die away (Langevin
  /// dynamics). Just below melting, the boundaries between grains move and many vanish.
  void heat() {
    constexpr double memory = 0.95;
    const double kick = 0.012 * std::exp2(random_.uniform());
    const int steps = std::min(
        search_.mostSteps(),
        static_cast<int>(15 * std::pow(state_.size(), 1.0 / search_.medium().dimension())));
    Evaluator<D> evaluator(search_.medium(), search_.cost(), random_, execution_);
    std::vector<Vector<D>> velocities(state_.size(), Vector<D>::Zero());
    for (int step = 0; step < steps; ++step) {
      const double warmth = std::sqrt(1 - 0.5 * step / steps);
      for (int i = state_.fixedCount; i < state_.size(); ++i) {
        velocities[i] = memory * velocities[i] + state_.toTarget(i) +
                        warmth * kick * state_.sizeOf(i) * normalStep<D>(random_);
        state_.move(i, velocities[i]);
      }
      search_.medium().confinement().confine(state_, execution_);
      evaluator.evaluate(state_);
    }
    trial_.evaluations += steps;
  }

  const Search<D>& search_;
  const Execution& execution_;
  Trial<D>& trial_;
  State<D>& state_;
  Random random_;
};

/// Those of a round. The longest come first, so that threads end together.
template <int D>
std::vector<Move> movesOf(const Search<D>& search) {
  const Demand* demand = search.demand();
  const bool hasList = search.medium().confinement().list() != nullptr;
  const Move far = demand != nullptr ? Move::Swap : Move::Relocate;
  // Cells on points or on a list form no lattice that heat could mend.
  const Move near = demand != nullptr && (demand->arePoints || hasList) ? Move::Swap : Move::Heat;
  if (search.variesCount()) {
    return {near, Move::Add, Move::Merge, far};
  }
  return near == Move::Swap ? std::vector{far} : std::vector{near, near, far, Move::Relocate};
}

} // namespace

template <int D>
void anneal(Search<D>& search, int roundCount, const Random& random) {
  const std::vector<Move> moves = movesOf(search);
  Trial<D> present = search.best();
  search.relax(present, 0, 0, random, search.execution());
  for (int round = 0; round < roundCount; ++round) {
    const double done = static_cast<double>(round) / roundCount;
    search.execution().report(done,
                              text("Annealing, round ", round, ": ", search.best().now.cellCount,
                                   " cells, energy ", search.best().now.energy));
    Random own = random.fork(round);
    std::vector<Trial<D>> trials(moves.size(), {present.state, present.now});
    search.forEach(trials, [&](int k, const Execution& execution) {
      Disturbance<D>(search, trials[k], own.fork(k), execution).make(moves[k]);
      search.relax(trials[k], 100, 1e-3, own.fork(k).fork(0), execution);
    });
    trials[0].evaluations += std::exchange(present.evaluations, 0);
    search.conclude(trials);

    double temperature = 0;
    for (const CellMoments<D>& cell : present.state.moments.cells) {
      temperature += 0.01 * (1 - done) * cell.transport / present.state.size();
    }
    double lowest = present.now.energy - temperature * gumbel(own);
    for (Trial<D>& trial : trials) {
      if (const double score = trial.now.energy - temperature * gumbel(own); score < lowest) {
        lowest = score;
        present = std::move(trial);
      }
    }
  }
}

POWERCELLS_INSTANTIATE(anneal);

} // namespace powercells
