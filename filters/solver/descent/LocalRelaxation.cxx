#include "solver/descent/LocalRelaxation.h"

#include "solver/descent/SurrogateDescent.h"

namespace powercells {
namespace {

/// Cells within this factor of the largest residual get regions, which go down by as much.
constexpr double residualDrop = 10;
constexpr int mostRegionSteps = 60;

/// Regions of which no two share a cell.
template <int D>
using Wave = std::vector<RestlessRegion<D>>;

/// Of two regions that overlap, the earlier is in the earlier wave.
template <int D>
std::vector<Wave<D>> inWaves(std::vector<RestlessRegion<D>> regions, int generatorCount) {
  std::vector<Wave<D>> waves;
  std::vector<int> firstFreeWave(regions.empty() ? 0 : generatorCount);
  for (RestlessRegion<D>& region : regions) {
    int wave = 0;
    for (const int i : region.members) {
      wave = std::max(wave, firstFreeWave[i]);
    }
    for (const int i : region.members) {
      firstFreeWave[i] = wave + 1;
    }
    waves.resize(std::max(count(waves), wave + 1));
    waves[wave].push_back(std::move(region));
  }
  return waves;
}

/// The residual of one cell, or 0 if it has no mass.
template <int D>
double residualAt(const State<D>& state, int i, const Cost& cost, double weightOffset) {
  const CellMoments<D>& cell = state.cell(i);
  return cell.mass > 0
             ? residualOf(state, i,
                          state.generators[i].weight + cost(cell.mass).slope - weightOffset)
             : 0;
}

/// A region's cells as a state of their own, on the part of the domain that its window shows.
template <int D>
class RegionSolver {
public:
  RegionSolver(State<D>& whole, const Evaluator<D>& evaluator, std::vector<double>& nominalMasses,
               const Execution& execution)
      : whole_(whole), evaluator_(evaluator), nominalMasses_(nominalMasses), execution_(execution) {
  }

  /// What a free cell was before.
  struct Former {
    int index;
    Generator<D> generator;
    double nominalMass;
  };

  struct Outcome {
    std::vector<Former> changed;
    double cellsEvaluated = 0;
  };

  /// Changes the free generators and their nominal masses, but not their moments.
  Outcome relax(const RestlessRegion<D>& region, double goal) const {
    std::unique_ptr<CellFinder<D>> part = evaluator_.finder().within(region.window, execution_);
    if (!part) {
      return {};
    }
    const Generators<D> generators =
        region.takeFrom(whole_.generators, evaluator_.medium().domain());
    std::vector<double> masses;
    for (const int i : region.members) {
      masses.push_back(nominalMasses_[i]);
    }
    State<D> state(generators);
    Evaluator<D> evaluator(evaluator_, std::move(part), execution_);
    const bool hasMoved = descend(state, evaluator, masses, region, goal);

    Outcome outcome{{}, 1.0 * evaluator.evaluations() * state.size()};
    for (int k = 0; hasMoved && k < region.freeCount(); ++k) {
      const int i = region.members[k];
      outcome.changed.push_back({i, whole_.generators[i], nominalMasses_[i]});
      whole_.generators[i].position += state.generators[k].position - generators[k].position;
      whole_.generators[i].weight = state.generators[k].weight;
      nominalMasses_[i] = masses[k];
    }
    return outcome;
  }

  void undo(const Outcome& outcome) const {
    for (const Former& former : outcome.changed) {
      whole_.generators[former.index] = former.generator;
      nominalMasses_[former.index] = former.nominalMass;
    }
  }

private:
  /// Returns whether it took a step.
  static bool descend(State<D>& state, Evaluator<D>& evaluator, std::vector<double>& masses,
                      const RestlessRegion<D>& region, double goal) {
    const auto isAtRest = [&] {
      for (int k = 0; k < region.freeCount(); ++k) {
        if (residualAt(state, k, evaluator.cost(), 0) > goal) {
          return false;
        }
      }
      return true;
    };
    evaluator.evaluate(state);
    Assessment now = assess(state, evaluator.cost(), evaluator.execution());
    SurrogateDescent<D> descent(state, evaluator, masses, region.rimCount);
    int steps = 0;
    for (; steps < mostRegionSteps && !isAtRest(); ++steps) {
      const std::optional<Assessment> after = descent.step(now);
      if (!after) {
        break;
      }
      now = *after;
    }
    return steps > 0;
  }

  State<D>& whole_;
  const Evaluator<D>& evaluator_;
  std::vector<double>& nominalMasses_;
  const Execution& execution_;
};

} // namespace

template <int D>
LocalOutcome relaxLocally(State<D>& state, Evaluator<D>& evaluator,
                          std::vector<double>& nominalMasses, const Assessment& before,
                          double tolerance) {
  if (evaluator.finder().generatorCount() != state.size()) {
    return {};
  }
  const bool inTurn =
      evaluator.execution().ranks().size() > 1 && evaluator.medium().traits().isDistributed;
  const Execution execution = inTurn ? evaluator.execution() : evaluator.execution().alone();
  const double level = before.residual / residualDrop;
  const auto unrestOf = [&](int i) {
    const double residual = residualAt(state, i, evaluator.cost(), before.weightOffset);
    return residual > std::max(level, tolerance) ? residual : 0;
  };
  const RegionSolver<D> solver(state, evaluator, nominalMasses, execution);
  std::vector<typename RegionSolver<D>::Outcome> outcomes;
  for (const Wave<D>& wave :
       inWaves(evaluator.finder().restlessRegions(unrestOf, execution), state.size())) {
    const int first = count(outcomes);
    outcomes.resize(first + wave.size());
    execution.forEach(count(wave), inTurn ? count(wave) : 1, [&](int k) {
      outcomes[first + k] = solver.relax(wave[k], std::max(level, tolerance / 2));
    });
  }

  LocalOutcome result;
  bool hasMoved = false;
  for (const auto& outcome : outcomes) {
    result.evaluations += outcome.cellsEvaluated / state.size();
    hasMoved |= !outcome.changed.empty();
  }
  if (!hasMoved) {
    return result;
  }
  evaluator.evaluate(state);
  const Assessment after = assess(state, evaluator.cost(), execution);
  if (after.energy <= before.energy + before.noise && after.lastingCells == state.size()) {
    result.after = after;
  } else {
    std::for_each(outcomes.rbegin(), outcomes.rend(), [&](const auto& one) { solver.undo(one); });
    evaluator.evaluate(state);
  }
  return result;
}

POWERCELLS_INSTANTIATE(relaxLocally);

} // namespace powercells
