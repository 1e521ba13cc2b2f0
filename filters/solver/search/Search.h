#pragma once

#include "medium/Medium.h"
#include "solver/energy/Assessment.h"
#include "solver/swaps/Demand.h"

#include <functional>

namespace powercells {

/// An evaluated state in a search for the global minimum.
template <int D>
struct Trial {
  State<D> state;
  Assessment now;
  /// The number of diagrams that it has taken since they were last counted.
  int evaluations = 0;

  bool isBelow(const Trial& other) const { return now.energy < other.now.energy - now.noise; }
};

/// What a search may do to the set of seeds.
enum class Turnover {
  Any,
  /// It brings in no new ones, since those there are differ from each other.
  NoBirths,
  /// Nor does it accept a state that has lost one.
  None
};

/// What the ways of searching share: the problem, and the best state so far.
template <int D>
class Search {
public:
  /// Hears of the best state after each round, and of the diagrams that the round took.
  using Observer = std::function<void(const Trial<D>& best, int evaluations)>;

  /// No relaxation takes more than `mostSteps`. The references and the demand must outlive it.
  Search(const Medium<D>& medium, const Cost& cost, Trial<D> start, int mostSteps,
         Turnover turnover, const Demand* demand, Observer observer, const Execution& execution);

  const Medium<D>& medium() const { return medium_; }
  const Cost& cost() const { return cost_; }
  const Execution& execution() const { return execution_; }
  const Trial<D>& best() const { return best_; }
  /// Null if it makes no swaps.
  const Demand* demand() const { return demand_; }
  int mostSteps() const { return mostSteps_; }
  bool mayAddSeeds() const { return turnover_ == Turnover::Any; }
  /// Whether it looks for the best number of cells.
  bool variesCount() const { return mayAddSeeds() && !cost_.isNone(); }
  /// The number of cells to aim for, or else that of the start.
  double idealCount() const { return idealCount_; }

  /// Takes up to so many accelerated steps, or fewer if the residual gets below the tolerance. A
  /// trial that is not allowed gets an infinite energy.
  void relax(Trial<D>& trial, int steps, double tolerance, const Random& random,
             const Execution& execution) const;

  /// Works on each trial: side by side if they are small, or else each on all threads. Unless
  /// the medium is distributed, processes share them out.
  void forEach(std::vector<Trial<D>>& trials,
               const std::function<void(int index, const Execution&)>& work) const;

  /// Ends a round in which these were the trials.
  void conclude(std::vector<Trial<D>>& trials);

private:
  const Medium<D>& medium_;
  const Cost& cost_;
  const Execution& execution_;
  Trial<D> best_;
  int mostSteps_;
  Turnover turnover_;
  const Demand* demand_;
  /// It leaves no more fixed generators without mass than the start did.
  int mostIdle_;
  Observer observer_;
  double idealCount_;
};

} // namespace powercells
