#include "solver/transport/CentroidFit.h"

#include "solver/transport/CentroidModel.h"
#include "solver/transport/Transport.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// A small grain counts as if it had this share of the mean mass. By its mass alone it would be
/// thrown across the domain for a slight gain of the large ones.
constexpr double leastShare = 0.3;

/// Tells when a residual has not fallen to some share of itself for some steps.
class Stall {
public:
  Stall(double share, int steps) : share_(share), steps_(steps) {}

  bool isReachedAt(double residual) {
    idle_ = residual < share_ * mark_ ? 0 : idle_ + 1;
    mark_ = idle_ == 0 ? residual : mark_;
    return idle_ >= steps_;
  }

private:
  double share_;
  int steps_;
  double mark_ = infinity;
  int idle_ = 0;
};

template <int D>
class CentroidFit {
public:
  using Moves = typename CentroidModel<D>::Moves;

  /// The solution has the target masses, and is kept at the best state so far.
  CentroidFit(const Medium<D>& medium, const Cost& cost, const Generators<D>& seeds,
              const Eigen::VectorXd& targets, const FitOptions& options, Solution<D>& solution,
              const Execution& execution)
      : medium_(medium), cost_(cost), seeds_(seeds), targets_(targets), options_(options),
        execution_(execution), solution_(solution), finder_(medium.newFinder()),
        evaluations_(solution.history.back().evaluations),
        emphasis_(1 + (leastShare * targets.mean() / targets.array()).square()) {
    for (int i = 0; i < count(seeds); ++i) {
      unit_ += emphasis_[i] * std::pow(2 * targets[i] * solution.state.sizeOf(i), 2);
    }
  }

  /// Returns whether it came to an end within the most iterations.
  bool run() {
    if (!isFlat()) {
      restartFrom(solution_.state);
      solution_.state = state_;
      least_ = residualOf(state_);
      return fitLeastSquares(solution_.state);
    }
    const State<D> start = solution_.state;
    const double first = least_ = residualOf(start);
    solveExactly();
    // On noisy data Newton's steps run generators together, from where little more can be gained.
    return isExact() || fitLeastSquares(least_ < first / 10 ? solution_.state : start);
  }

private:
  /// Only then are the misses a gradient, and powers linear.
  bool isFlat() const { return medium_.traits().hasHessian; }

  /// A cell's corners are far less sure than its centroid.
  bool isExact() const {
    const Eigen::VectorXd distances =
        missesOf(solution_.state).colwise().norm().transpose().cwiseQuotient(2 * targets_);
    return distances.maxCoeff() <=
           1e-2 * options_.tolerance * std::sqrt(unit_) / (2 * targets_.norm());
  }

  void restartFrom(const State<D>& state) {
    state_ = state;
    finder_->measure(state_, execution_);
    finder_->findCentroids(state_, execution_);
    ++evaluations_;
  }

  CentroidModel<D> modelFor(const Moves& misses, int step) {
    execution_.report(1.0 * step / options_.maximumIterations, text("Centroid error ", least_));
    return {state_,    finder_->integrateFaces({false, true}, execution_),
            isFlat(),  misses,
            emphasis_, execution_};
  }

  /// The misses are the gradient of Σ m |generator − seed|² less the transport energy, which is
  /// convex. So steps that lower it find the diagram that has these centroids, if there is one.
  void solveExactly() {
    restartFrom(solution_.state);
    Stall stall(0.9, 8);
    double damping = 0.3;
    for (int step = 0;
         step < options_.maximumIterations && !isExact() && !stall.isReachedAt(least_); ++step) {
      const CentroidModel<D> model = modelFor(withoutIdleParts(missesOf(state_)), step);
      const double residual = residualOf(state_);
      const auto tryStep = [&] {
        const Moves moves = withoutIdleParts(model.newtonStep(damping, residual));
        const auto slopeAt = [&](const State<D>& state) {
          return missesOf(state).cwiseProduct(moves).sum();
        };
        return take(model, moves, [&](const State<D>& next) {
          return slopeAt(next) < -0.5 * slopeAt(state_) || residualOf(next) < 0.7 * residual;
        });
      };
      for (int tries = 0; !tryStep(); damping *= 8) {
        if (++tries == 4) {
          return;
        }
      }
      damping *= std::clamp(residualOf(state_) / residual / 2, 0.03, 0.3);
    }
  }

  bool fitLeastSquares(const State<D>& start) {
    restartFrom(start);
    Stall stall(0.98, 3);
    double damping = 1;
    for (int step = 0; step < options_.maximumIterations; ++step) {
      const double residual = residualOf(state_);
      if (isExact() || stall.isReachedAt(residual)) {
        return true;
      }
      const CentroidModel<D> model = modelFor(missesOf(state_), step);
      const auto isGain = [&](const State<D>& next) { return residualOf(next) < residual; };
      for (; !take(model, withoutIdleParts(model.leastSquaresStep(damping)), isGain);
           damping *= 3) {
        if (damping > 1e3) {
          return true;
        }
      }
      damping /= 2;
    }
    return false;
  }

  Moves missesOf(const State<D>& state) const {
    Moves misses = Moves::Zero(D, state.size());
    for (int i = state.fixedCount; i < state.size(); ++i) {
      misses.col(i) =
          2 * targets_[i] * missOfCentroid(state, i, seeds_[i].position, medium_.domain());
    }
    return misses;
  }

  double residualOf(const State<D>& state) const {
    return std::sqrt(missesOf(state).colwise().squaredNorm().dot(emphasis_) / unit_);
  }

  /// Shifting all generators across the periods changes no cell, and with no period nor does
  /// scaling them. Without those parts, steps leave the generators about where the centroids are.
  Moves withoutIdleParts(Moves moves) const {
    if (state_.hasFixed() || !isFlat()) {
      return moves;
    }
    moves.colwise() -= medium_.domain().tile().across(moves.rowwise().mean());
    if (!medium_.domain().isPeriodic() && state_.size() > 1) {
      Moves spokes(D, state_.size());
      for (int i = 0; i < state_.size(); ++i) {
        spokes.col(i) = state_.generators[i].position;
      }
      spokes.colwise() -= Vector<D>(spokes.rowwise().mean());
      moves -= moves.cwiseProduct(spokes).sum() / spokes.squaredNorm() * spokes;
    }
    return moves;
  }

  /// Takes a step if the masses can be fitted again, and that is a gain.
  template <typename IsGain>
  bool take(const CentroidModel<D>& model, const Moves& moves, const IsGain& isGain) {
    // A power is linear in the position and in |position|² − weight, so those two go straight.
    const Eigen::VectorXd offsets =
        model.offsetsFor(moves) + (isFlat() ? 1 : 0) * moves.colwise().squaredNorm().transpose();
    if (!offsets.allFinite()) {
      return false;
    }
    State<D> moved = state_.withoutMoments();
    for (int i = 0; i < moved.size(); ++i) {
      moved.generators[i].position =
          medium_.distance().moved(moved.generators[i].position, moves.col(i));
    }
    Transport<D> transport(medium_, *finder_, std::move(moved), MassRanges(targets_), execution_);
    transport.evaluate(transport.offsets() + offsets);
    transport.prepare();
    const double wanted =
        std::min(options_.tolerance,
                 std::max({1e-4 * least_, 1e-11, 10 * medium_.traits().finestMassError}));
    for (int k = 0; k < 12 && transport.error() > wanted && transport.step(wanted); ++k) {
    }
    evaluations_ += transport.evaluations();
    if (transport.error() > options_.tolerance) {
      return false;
    }
    State<D> next = transport.takeState();
    finder_->findCentroids(next, execution_);
    if (!isGain(next)) {
      return false;
    }
    state_ = std::move(next);
    if (const double residual = residualOf(state_); residual < least_) {
      least_ = residual;
      const Assessment now = assess(state_, cost_, execution_);
      solution_.history.push_back({now.energy, now.cellCount, residual, evaluations_});
      solution_.state = state_;
    }
    return true;
  }

  const Medium<D>& medium_;
  const Cost& cost_;
  const Generators<D>& seeds_;
  const Eigen::VectorXd& targets_;
  const FitOptions& options_;
  const Execution& execution_;
  Solution<D>& solution_;
  std::unique_ptr<CellFinder<D>> finder_;
  std::int64_t evaluations_;
  Eigen::VectorXd emphasis_;
  double unit_ = 0;
  State<D> state_;
  /// The residual of the solution.
  double least_ = 0;
};

} // namespace

template <int D>
Solution<D> fitCentroids(const Medium<D>& medium, const Cost& cost, const Generators<D>& seeds,
                         const Eigen::VectorXd& targets, const FitOptions& options,
                         const Execution& execution) {
  Solution<D> solution = fitMasses(medium, cost, seeds, targets, options, execution.part(0, 0.1));
  if (!solution.converged || options.maximumIterations == 0) {
    return solution;
  }
  Execution stage = execution.part(0.1, 1);
  stage.limitTime(options.timeLimit);
  try {
    solution.converged =
        CentroidFit<D>(medium, cost, seeds, targets, options, solution, stage).run();
  } catch (const OutOfTime&) {
    solution.converged = false;
    solution.ranOutOfTime = true;
  }
  return solution;
}

POWERCELLS_INSTANTIATE(fitCentroids);

} // namespace powercells
