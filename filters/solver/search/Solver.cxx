#include "solver/search/Solver.h"

#include "solver/energy/IdealCells.h"
#include "solver/search/Annealing.h"
#include "solver/search/CandidateSearch.h"
#include "solver/search/Reseeding.h"
#include "solver/swaps/CandidateMoves.h"
#include "solver/swaps/GreedyStart.h"
#include "solver/swaps/Swaps.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <algorithm>

namespace powercells {
namespace {

template <int D>
void placeWithinLimits(State<D>& state, const Demand& demand, const Medium<D>& medium,
                       const Cost& cost, const Random& random, const Execution& execution) {
  const auto rangeOf = [&](int i) {
    return medium.massRangeOf(state.seedIds[i], state.generators[i].position);
  };
  medium.confinement().confine(state, execution);
  placeGreedily<D>(state, demand, medium, cost, rangeOf, random, execution);
}

template <int D>
State<D> randomStart(const Search<D>& search, SeedId firstId, Random random,
                     const Execution& execution) {
  // More are above the ideal than below, since cells can go but not come.
  const double ideal = search.idealCount();
  const double spread = search.variesCount() ? 0.03 + 0.6 / std::sqrt(ideal) : 0;
  const double wanted = ideal * std::exp(spread * (1.8 * random.uniform() - 0.7));
  const State<D>& best = search.best().state;
  const int seedCount = search.mayAddSeeds() ? static_cast<int>(std::lround(wanted)) : best.size();
  State<D> state({best.generators.begin(), best.generators.begin() + best.fixedCount},
                 best.fixedCount);
  std::for_each(state.generators.begin(), state.generators.end(),
                [](Generator<D>& fixed) { fixed.weight = 0; });
  state.idCount = std::max<SeedId>(firstId, best.fixedCount);
  for (const Vector<D>& place : sampleSeedsBeside(
           state.generators, search.medium(), search.cost(),
           std::max(std::max(seedCount, 1) - best.fixedCount, 0), random.fork(0), execution)) {
    state.add({place, 0});
  }
  if (!search.mayAddSeeds()) {
    state.seedIds = best.seedIds;
    state.idCount = best.idCount;
  }
  if (const Demand* demand = search.demand()) {
    placeWithinLimits(state, *demand, search.medium(), search.cost(), random.fork(2), execution);
    state = swapped(state, *demand, search.medium(), search.cost(), search.variesCount(), false,
                    random.fork(3), execution);
  }
  search.medium().confinement().confine(state, execution);
  makeFeasible(state, search.medium(), search.variesCount());
  return state;
}

/// Relaxes random starts in rounds, and drops the worse half after each. With a cost, their numbers
/// of seeds vary around the ideal one. The ids of each start count on from `firstId`.
template <int D>
void tryRandomStarts(Search<D>& search, int startCount, SeedId firstId, const Random& random) {
  constexpr int stepsInARound = 40;
  requireMemory(startCount * search.idealCount() * sizeof(Generator<D>),
                search.execution().ranksOnHost(), text(startCount + 1, " starts"),
                "Lower `NumberOfStarts`.");
  std::vector<Trial<D>> field(startCount);
  for (int round = 0; !field.empty(); ++round) {
    search.execution().report(round / (std::log2(startCount) + 1),
                              text("Relaxing the best ", field.size(), " starts"));
    search.forEach(field, [&](int k, const Execution& execution) {
      const Random own = random.fork(round).fork(k);
      if (round == 0) {
        field[k].state = randomStart(search, firstId, own, execution);
      }
      search.relax(field[k], stepsInARound * (field.size() == 1 ? 10 : 1 + round / 2), 1e-5,
                   own.fork(1), execution);
      field[k].state.moments = {};
    });
    std::stable_sort(field.begin(), field.end(),
                     [](const auto& a, const auto& b) { return a.now.energy < b.now.energy; });
    search.conclude(field);
    field.resize(field.size() / 2);
  }
}

template <int D>
class Solver {
public:
  Solver(const Medium<D>& medium, const Cost& cost, const SolverOptions& options,
         Execution execution, Recording<D>* recording)
      : medium_(medium), cost_(cost), options_(options), execution_(std::move(execution)),
        recording_(recording) {}

  Solution<D> solve(Generators<D> seeds) {
    try {
      return solveInTime(std::move(seeds));
    } catch (const OutOfTime&) {
      return {std::move(lastRow_), std::move(history_), false, true, cost_.lambda()};
    }
  }

private:
  Solution<D> solveInTime(Generators<D> seeds) {
    const bool iterates = options_.maximumIterations > 0;
    const bool searches = iterates && (options_.startCount > 1 || options_.annealingRounds > 0);
    const bool hasList = medium_.confinement().list() != nullptr;
    State<D> start(std::move(seeds), options_.fixedCount);
    start.takeIds(options_.seedIds, execution_.owners());
    prepare(start, searches);
    // A start that is not allowed could have less energy than any state that is.
    if (iterates || hasList) {
      medium_.confinement().confine(start, execution_);
    }
    makeFeasible(start, medium_, variesCount());
    const int seedCount = start.size();
    const bool swaps = iterates && options_.swapsFirst && demand_;
    Trial<D> best = descend(std::move(start), options_.tolerance,
                            execution_.part(0, searches ? 0.1 : 1), swaps);
    if (options_.seedsWereSampled && converged_ && !cost_.isNone() && !hasList) {
      startAgainWhileIdle(best);
    }
    if (!searches && swaps && hasList) {
      best = descend(searchFrom(std::move(best)), options_.tolerance, execution_.part(0.9, 1));
    } else if (searches && !hasLostACell(best.state.size(), seedCount)) {
      // Minima may differ by less than the usual tolerance leaves of the energy.
      best = descend(searchFrom(std::move(best)), std::min(options_.tolerance, 1e-6),
                     execution_.part(0.9, 1));
    }
    // A step of Algorithm 1 leaves w = −f′(m) by itself; otherwise a constant may remain.
    if (converged_ && options_.maximumIterations > 0 && !endedWithLloydStep_) {
      for (Generator<D>& generator : best.state.generators) {
        generator.weight -= best.now.weightOffset;
      }
    }
    return {std::move(best.state), std::move(history_), converged_, false,
            cost_.lambda(),        hasStalled_};
  }

  bool variesCount() const { return options_.turnover == Turnover::Any && !cost_.isNone(); }

  /// Finds the lumps, if they are of use, and the greedy places. The seeds' own places serve if
  /// time runs out.
  void prepare(State<D>& start, bool searches) {
    const bool needsLumps =
        options_.placesGreedily || options_.swapsFirst || (options_.searchSwaps && searches);
    if (!needsLumps || execution_.owners().size() > 1 ||
        !suitsGreedyStart(medium_, start.size(), start.fixedCount)) {
      return;
    }
    Execution limited = execution_;
    limited.limitTime(options_.timeLimit);
    const Random random = options_.random.fork(-5);
    try {
      limited.report(0, "Placing the seeds");
      if (gainsBySwaps(medium_, start.fixedCount)) {
        demand_ = measuredDemand(medium_, cost_, start.size(), random.fork(0), limited);
      }
      if (options_.placesGreedily) {
        State<D> placed = start;
        placeWithinLimits(placed,
                          demand_ ? *demand_
                                  : sampledDemand(medium_, start.size(), random.fork(0), limited),
                          medium_, cost_, random.fork(1), limited);
        start = std::move(placed);
      }
    } catch (const OutOfTime&) {
      demand_.reset();
    }
  }

  /// Seeds that were drawn may have taken all the mass of a fixed one by chance. Such a start is
  /// replaced, with its history.
  void startAgainWhileIdle(Trial<D>& best) {
    for (int tries = 0; tries < 3 && idleCountOf(best.state) > 0; ++tries) {
      std::optional<State<D>> start =
          reseeded(best.state, medium_.domain(), cost_, options_.random.fork(-4).fork(tries));
      if (!start) {
        return;
      }
      medium_.confinement().confine(*start, execution_);
      history_.clear();
      if (recording_ != nullptr) {
        recording_->clear();
      }
      best = descend(std::move(*start), options_.tolerance, execution_.part(0, 0.1));
    }
  }

  /// If that is not allowed, there is no use in going on.
  bool hasLostACell(int size, int seedCount) const {
    return options_.turnover == Turnover::None && size < seedCount;
  }

  void addRow(const State<D>& state, const Assessment& now, int newEvaluations) {
    const std::int64_t before = history_.empty() ? 0 : history_.back().evaluations;
    history_.push_back({now.shownEnergy(), now.cellCount, now.residual, before + newEvaluations});
    if (recording_ != nullptr) {
      recording_->add(state);
    }
    if (options_.timeLimit > 0) {
      lastRow_ = state.withoutMoments();
    }
  }

  void addRow(const Descent<D>& descent, int counted = 0) {
    addRow(descent.stateWithoutMoments(), descent.now(), descent.evaluations() - counted);
  }

  /// The swaps are an iteration if the true cells confirm their gain.
  Trial<D> descend(State<D> start, double tolerance, Execution execution, bool swaps = false) {
    const int seedCount = start.size();
    const auto descentFrom = [&](State<D> state) {
      return std::make_unique<Descent<D>>(medium_, cost_, std::move(state), options_.method,
                                          options_.random, execution);
    };
    std::unique_ptr<Descent<D>> own = descentFrom(std::move(start));
    execution.limitTime(options_.timeLimit);
    execution_.limitTime(options_.timeLimit);
    addRow(*own);
    int iteration = 0;
    if (swaps) {
      execution.report(0, "Swapping generators");
      State<D> state = swapped(own->stateWithoutMoments(), *demand_, medium_, cost_, variesCount(),
                               false, options_.random.fork(-6), execution);
      makeFeasible(state, medium_, variesCount());
      if (auto other = descentFrom(std::move(state)); other->now().energy < own->now().energy) {
        own = std::move(other);
        addRow(*own);
        ++iteration;
      }
    }
    Descent<D>& descent = *own;
    const Assessment& now = descent.now();
    const double first = now.residual;
    Assessment mark = now;
    int lastGain = 0;
    const int firstStep = iteration;
    for (;; ++iteration) {
      if (now.energy < mark.energy - 100 * now.noise || now.residual < mark.residual / 2) {
        mark = now;
        lastGain = iteration;
      }
      hasStalled_ = iteration - lastGain > 1000;
      if (iteration == options_.maximumIterations || hasStalled_ ||
          hasLostACell(descent.size(), seedCount)) {
        break;
      }
      // The share of the way to whichever end is nearer, as the residual falls about geometrically.
      const double byResidual =
          std::log(first / now.residual) / std::log(first / std::max(tolerance, epsilon));
      const double byIterations = static_cast<double>(iteration) / options_.maximumIterations;
      execution.report(
          byResidual > byIterations ? std::min(byResidual, 1.0) : byIterations,
          text("Iteration ", iteration, ": ", now.cellCount, " cells, residual ", now.residual));
      const int counted = descent.evaluations();
      if (!descent.hasConverged(tolerance)) {
        descent.step(tolerance);
      } else if (!descent.leaveSaddle()) {
        break;
      }
      addRow(descent, counted);
    }
    converged_ = descent.hasConverged(options_.tolerance);
    endedWithLloydStep_ = options_.method == Method::Lloyd && iteration > firstStep;
    return {descent.takeState(), now};
  }

  State<D> searchFrom(Trial<D> start) {
    const SeedId seedCount = start.state.idCount;
    const auto addRound = [this](const Trial<D>& best, int evaluations) {
      addRow(best.state, best.now, evaluations);
    };
    const double startsEnd = options_.startCount == 1        ? 0.1
                             : options_.annealingRounds == 0 ? 0.9
                                                             : 0.5;
    Execution stage = execution_.part(0.1, startsEnd);
    Search<D> search(medium_, cost_, std::move(start), options_.maximumIterations,
                     options_.turnover, demand_ ? &*demand_ : nullptr, addRound, stage);
    tryCandidateMoves(search, options_.random.fork(-7));
    const double before = search.best().now.energy;
    tryRandomStarts(search, options_.startCount - 1, options_.seedsWereSampled ? 0 : seedCount,
                    options_.random.fork(-1));
    if (options_.annealingRounds > 0) {
      stage = execution_.part(startsEnd, 0.9);
      anneal(search, options_.annealingRounds, options_.random.fork(-2));
    }
    if (search.best().now.energy < before) {
      tryCandidateMoves(search, options_.random.fork(-8));
    }
    return search.best().state;
  }

  const Medium<D>& medium_;
  const Cost& cost_;
  const SolverOptions& options_;
  Execution execution_;
  Recording<D>* recording_;

  /// Nothing unless swaps may be made, and can gain.
  std::optional<Demand> demand_;
  History history_;
  /// Under a time limit, the state of its last row, which is the best so far.
  State<D> lastRow_;
  bool converged_ = false;
  bool hasStalled_ = false;
  bool endedWithLloydStep_ = false;
};

} // namespace

template <int D>
Solution<D> minimiseEnergy(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                           const SolverOptions& options, const Execution& execution,
                           Recording<D>* recording) {
  return Solver<D>(medium, cost, options, execution, recording).solve(std::move(seeds));
}

POWERCELLS_INSTANTIATE(minimiseEnergy);

} // namespace powercells
