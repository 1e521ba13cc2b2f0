#include "solver/transport/MassFit.h"

#include "solver/swaps/GreedyStart.h"
#include "solver/transport/CoarseStart.h"
#include "solver/transport/Transport.h"
#include "support/Error.h"

namespace powercells {
namespace {

template <int D>
class MassFit {
public:
  MassFit(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
          const Eigen::VectorXd& targets, const FitOptions& options, Execution execution)
      : medium_(medium), cost_(cost), options_(options), execution_(std::move(execution)),
        finder_(medium.newFinder()),
        transport_(medium, *finder_, State<D>(std::move(seeds), options.fixedCount),
                   MassRanges(targets), execution_) {}

  Solution<D> run() {
    transport_.evaluate(transport_.offsets());
    addRow();
    execution_.limitTime(options_.timeLimit);
    const int rounds = options_.maximumIterations > 0 ? options_.centroidalSteps + 1 : 0;
    try {
      for (int round = 0; round < rounds; ++round) {
        const Execution stage = execution_.part(1.0 * round / rounds, (round + 1.0) / rounds);
        if (round > 0) {
          stage.report(0, text("Moving to the centroids, round ", round));
          transport_.moveToCentroids();
          addRow();
        }
        fit(stage);
      }
    } catch (const OutOfTime&) {
      if (bestRow_ + 1 < count(history_)) {
        history_.push_back(history_[bestRow_]);
        history_.back().evaluations = transport_.evaluations();
      }
      return {std::move(best_), std::move(history_), false, true};
    }
    const bool converged = error() <= options_.tolerance;
    return {transport_.takeState(), std::move(history_), converged};
  }

private:
  double error() const { return transport_.error(); }

  void addRow() {
    const Assessment now = assess(transport_.state(), cost_, execution_);
    history_.push_back({now.shownEnergy(), now.cellCount, error(), transport_.evaluations()});
    if (options_.timeLimit > 0 &&
        error() <= std::max(history_[bestRow_].residual, options_.tolerance)) {
      best_ = transport_.state().withoutMoments();
      bestRow_ = count(history_) - 1;
    }
  }

  /// With voids, even a small share of the mass may have to cross one.
  bool needsANewStart() const {
    return transport_.misplaced() > 0.05 &&
           (medium_.traits().mayHaveVoids ||
            isFarOff(medium_.domain(), transport_.state().generators, transport_.lacks(),
                     transport_.targets().sum()));
  }

  void fit(const Execution& stage) {
    if (error() <= options_.tolerance) {
      return;
    }
    stage.report(0, "Fitting the weights");
    if (const auto own = medium_.fitWeights(transport_.state().generators, transport_.ranges(),
                                            transport_.offsets(), execution_)) {
      transport_.evaluate(own->wholeOffsets);
      addRow();
      return;
    }
    const int evaluations = transport_.evaluations();
    if (needsANewStart()) {
      stage.report(0, "Estimating the weights");
      transport_.evaluate(weightsFromGroups(medium_, transport_.state().generators,
                                            transport_.targets(), execution_));
    }
    transport_.prepare();
    if (transport_.evaluations() > evaluations) {
      addRow();
    }
    double least = infinity;
    for (int step = 0, idle = 0; step < options_.maximumIterations && error() > options_.tolerance;
         ++step) {
      stage.report(std::clamp(std::log(error()) / std::log(options_.tolerance), 0.0, 1.0),
                   text("Iteration ", count(history_) - 1, ": mass error ", error()));
      // Steps that get nowhere so near the end are lost in rounding.
      idle = error() < least / 2 || error() > 1e-6 ? 0 : idle + 1;
      least = std::min(least, error());
      if (idle == 12 || !transport_.step(options_.tolerance)) {
        break;
      }
      addRow();
    }
  }

  const Medium<D>& medium_;
  const Cost& cost_;
  const FitOptions& options_;
  Execution execution_;
  std::unique_ptr<CellFinder<D>> finder_;
  Transport<D> transport_;
  History history_;
  /// Under a time limit, the last state that met the tolerance, or else the one that came nearest.
  State<D> best_;
  int bestRow_ = 0;
};

/// Each cell that has more than its target is soon divided. The seeds' own places serve if time
/// runs out.
template <int D>
Generators<D> greedyStartOf(const Medium<D>& medium, Generators<D> seeds,
                            const Eigen::VectorXd& targets, const FitOptions& options,
                            Execution execution) {
  if (!options.placesGreedily || !suitsGreedyStart(medium, count(seeds), options.fixedCount)) {
    return seeds;
  }
  State<D> state(seeds, options.fixedCount);
  const auto rangeOf = [&](int i) { return MassRange{0, targets[i]}; };
  execution.limitTime(options.timeLimit);
  try {
    execution.report(0, "Placing the seeds");
    placeGreedily<D>(state, sampledDemand(medium, state.size(), options.random.fork(0), execution),
                     medium, Cost(), rangeOf, options.random.fork(1), execution);
  } catch (const OutOfTime&) {
    return seeds;
  }
  return state.generators;
}

} // namespace

template <int D>
Solution<D> fitMasses(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                      const Eigen::VectorXd& targets, const FitOptions& options,
                      const Execution& execution) {
  seeds = greedyStartOf(medium, std::move(seeds), targets, options, execution);
  return MassFit<D>(medium, cost, std::move(seeds), targets, options, execution).run();
}

POWERCELLS_INSTANTIATE(fitMasses);

} // namespace powercells
