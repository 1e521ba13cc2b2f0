#pragma once

#include "solver/descent/Descent.h"
#include "solver/energy/History.h"
#include "solver/energy/Recording.h"
#include "solver/search/Search.h"

namespace powercells {

struct SolverOptions {
  Method method = Method::Accelerated;
  /// For each descent.
  int maximumIterations = 100'000;
  double tolerance = 1e-4;

  /// For the search, and for planting lost cells again when there is no cost.
  Random random{0};
  /// The seeds are the first start.
  int startCount = 1;
  int annealingRounds = 0;
  /// If so, other starts use their ids again. Otherwise their cells count as born later.
  bool seedsWereSampled = false;
  /// Whether to find greedy places for the seeds that are not fixed, and whether to swap them
  /// before the descent.
  bool placesGreedily = false;
  bool swapsFirst = false;
  /// Whether a search does both.
  bool searchSwaps = false;
  /// In seconds, as Execution::limitTime counts them. The seeds are evaluated in any case.
  double timeLimit = 0;
  /// The first so many seeds are fixed.
  int fixedCount = 0;
  Turnover turnover = Turnover::Any;
  /// If the generators are divided among the processes, the ids of this one's seeds.
  std::vector<SeedId> seedIds{};
};

/// Lowers E from the seeds until the residual meets the tolerance, the iterations run out, or a
/// thousand of them gain nothing. Then
/// it searches, if asked, with a row of history for each round, and descends from the best state.
template <int D>
Solution<D> minimiseEnergy(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                           const SolverOptions& options, const Execution& execution,
                           Recording<D>* recording = nullptr);

} // namespace powercells
