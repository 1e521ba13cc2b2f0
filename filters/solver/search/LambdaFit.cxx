#include "solver/search/LambdaFit.h"

#include "solver/search/Splitting.h"

#include <algorithm>

namespace powercells {
namespace {

/// The λ for which the cells of an evaluated state are neither too many nor too few.
template <int D>
double balancingLambda(const State<D>& state, const Cost& cost) {
  double saving = 0;
  double price = 0;
  for (int i = 0; i < state.size(); ++i) {
    saving += savingOfOneMore(state, i);
    price += costOfOneMore(state, i, cost);
  }
  // A cost that is nearly linear would call for a λ without bound.
  return cost.lambda() * (saving > 0 && price > 0 ? std::clamp(saving / price, 1e-3, 1e3) : 1);
}

/// All seeds, by their ids. Those that are lost split the cells that gain most by it.
template <int D>
Generators<D> regrown(State<D> state, int seedCount, const Cost& cost, Random random) {
  std::vector<std::pair<double, int>> ranked;
  std::vector<bool> isLost(seedCount, true);
  for (int i = 0; i < state.size(); ++i) {
    isLost[state.seedIds[i]] = !state.lasts(i);
    if (state.cell(i).mass > 0) {
      ranked.emplace_back(-gainOfOneMore(state, i, cost), i);
    }
  }
  std::sort(ranked.begin(), ranked.end());
  Generators<D> seeds(seedCount);
  for (int id = 0, next = 0; id < seedCount; ++id) {
    if (isLost[id]) {
      seeds[id] = twinOf(state, ranked[next++ % ranked.size()].second, random);
    }
  }
  for (int i = 0; i < state.size(); ++i) {
    if (state.lasts(i)) {
      seeds[state.seedIds[i]] = state.generators[i];
    }
  }
  return seeds;
}

} // namespace

template <int D>
Solution<D> minimiseKeepingAll(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                               const SolverOptions& options, const Execution& execution,
                               Recording<D>* recording) {
  constexpr int balancingRounds = 3;
  constexpr int mostRounds = 40;
  const int seedCount = count(seeds);
  SolverOptions whole = options;
  SolverOptions brief = options;
  brief.method = Method::Accelerated;
  brief.maximumIterations = std::min(options.maximumIterations, 16);
  brief.startCount = 1;
  brief.annealingRounds = 0;
  brief.turnover = Turnover::NoBirths;
  whole.placesGreedily = whole.swapsFirst = false;

  Cost now = cost;
  double fall = 0.97;
  for (int round = 0, lost = 0;; ++round) {
    const bool isWhole = round >= balancingRounds && (lost == 0 || round == mostRounds);
    whole.turnover = round < mostRounds ? Turnover::None : Turnover::NoBirths;
    if (recording != nullptr) {
      recording->clear();
    }
    Solution<D> solution =
        minimiseEnergy(medium, now, std::move(seeds), isWhole ? whole : brief,
                       isWhole ? execution.part(0.2, 1) : execution.part(0, 0.2), recording);
    brief.placesGreedily = brief.swapsFirst = false;
    if (solution.ranOutOfTime || round == mostRounds) {
      return solution;
    }
    lost = seedCount - count(solution.state.indicesThatLast(execution));
    if (isWhole && lost == 0) {
      return solution;
    }
    if (round < balancingRounds) {
      // The size of a cell goes as the root of λ, or more slowly.
      const double kept = 1 - 1.0 * lost / seedCount;
      now = now.withLambda(balancingLambda(solution.state, now) * kept * kept);
    } else if (lost > 0) {
      now = now.withLambda(now.lambda() * fall);
      fall = std::max(std::pow(fall, 1.5), 0.3);
    }
    seeds = regrown(std::move(solution.state), seedCount, now, options.random.fork(-3).fork(round));
  }
}

POWERCELLS_INSTANTIATE(minimiseKeepingAll);

} // namespace powercells
