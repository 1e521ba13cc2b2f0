#include "solver/descent/LocalRelaxation.h"

#include "solver/descent/RestlessRegions.h"
#include "solver/descent/SurrogateDescent.h"

namespace powercells {
namespace {

/// Cells within this factor of the largest residual get regions, which go down by as much.
constexpr double residualDrop = 10;
constexpr int mostRegionSteps = 60;

/// A region's cells as a state of their own, on the part of the domain that its window shows.
class RegionSolver {
public:
  RegionSolver(State<2>& whole, const Evaluator<2>& evaluator, std::vector<double>& nominalMasses,
               const Execution& execution)
      : whole_(whole), evaluator_(evaluator), nominalMasses_(nominalMasses), execution_(execution) {
  }

  /// What a free cell was before.
  struct Former {
    int index;
    Generator<2> generator;
    double nominalMass;
  };

  struct Outcome {
    std::vector<Former> changed;
    double cellsEvaluated = 0;
  };

  /// Changes the free generators and their nominal masses, but not their moments.
  Outcome relax(const RestlessRegion& region, double goal) const {
    const Domain<2>& domain = evaluator_.density().domain();
    const std::optional<Domain<2>> part = domain.partIn(region.window, execution_);
    if (!part) {
      return {};
    }
    const Generators<2> generators = generatorsOf(region, whole_, domain);
    std::vector<double> masses;
    for (const int i : region.members) {
      masses.push_back(nominalMasses_[i]);
    }
    State<2> state(generators);
    Evaluator<2> evaluator(evaluator_, *part, execution_);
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
  static bool descend(State<2>& state, Evaluator<2>& evaluator, std::vector<double>& masses,
                      const RestlessRegion& region, double goal) {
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
    SurrogateDescent<2> descent(state, evaluator, masses, region.rimCount);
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

  State<2>& whole_;
  const Evaluator<2>& evaluator_;
  std::vector<double>& nominalMasses_;
  const Execution& execution_;
};

} // namespace

LocalOutcome relaxLocally(State<2>& state, Evaluator<2>& evaluator,
                          std::vector<double>& nominalMasses, const Assessment& before,
                          double tolerance) {
  // Processes that hold pieces of an image must work on the same region at the same time.
  const bool inTurn = evaluator.execution().ranks().size() > 1 && !evaluator.density().isOne();
  const Execution execution = inTurn ? evaluator.execution() : evaluator.execution().alone();
  const double level = before.residual / residualDrop;
  const RegionSolver solver(state, evaluator, nominalMasses, execution);
  std::vector<RegionSolver::Outcome> outcomes;
  for (const Wave& wave :
       findRegions(state, evaluator, before.weightOffset, std::max(level, tolerance))) {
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
  if (after.energy <= before.energy + before.noise && after.cellsWithMass == state.size()) {
    result.after = after;
  } else {
    std::for_each(outcomes.rbegin(), outcomes.rend(), [&](const auto& one) { solver.undo(one); });
    evaluator.evaluate(state);
  }
  return result;
}

} // namespace powercells
