#include "solver/transport/MassFit.h"

#include "solver/algebra/Laplacian.h"
#include "solver/transport/Auction.h"
#include "support/Error.h"

namespace powercells {
namespace {

using Eigen::VectorXd;

/// Damped Newton steps up the concave dual function, whose gradient is what the cells lack
/// (Kitagawa, Mérigot and Thibert 2019).
template <int D>
class MassFit {
public:
  MassFit(const Medium<D>& medium, const Cost& cost, Generators<D> seeds, const VectorXd& targets,
          const FitOptions& options, Execution execution)
      : medium_(medium), targets_(targets), options_(options), execution_(std::move(execution)),
        evaluator_(medium, cost, Random(0), execution_), state_(std::move(seeds)),
        masses_(targets.size()), volumes_(targets.size()) {}

  Solution<D> run() {
    evaluate(weights());
    addRow();
    execution_.limitTime(options_.timeLimit);
    const int rounds = options_.maximumIterations > 0 ? options_.centroidalSteps + 1 : 0;
    try {
      for (int round = 0; round < rounds; ++round) {
        const Execution stage = execution_.part(1.0 * round / rounds, (round + 1.0) / rounds);
        if (round > 0) {
          stage.report(0, text("Moving to the centroids, round ", round));
          moveToCentroids();
        }
        fit(stage);
      }
    } catch (const OutOfTime&) {
      if (bestRow_ + 1 < count(history_)) {
        history_.push_back(history_[bestRow_]);
        history_.back().evaluations = evaluator_.evaluations();
      }
      return {std::move(best_), std::move(history_), false, true};
    }
    const bool converged = error() <= options_.tolerance;
    return {std::move(state_), std::move(history_), converged};
  }

private:
  VectorXd weights() const {
    return VectorXd::NullaryExpr(state_.size(),
                                 [&](Eigen::Index i) { return state_.generators[i].weight; });
  }

  void evaluate(const VectorXd& weights) {
    const double mean = weights.mean();
    for (int i = 0; i < state_.size(); ++i) {
      state_.generators[i].weight = weights[i] - mean;
    }
    evaluator_.evaluate(state_);
    for (int i = 0; i < state_.size(); ++i) {
      masses_[i] = state_.cell(i).mass;
      volumes_[i] = state_.cell(i).volume;
    }
  }

  double error() const { return (masses_.array() / targets_.array() - 1).abs().maxCoeff(); }
  /// They sum to 0, whatever the rounding of the total.
  VectorXd lacks() const { return masses_.sum() / targets_.sum() * targets_ - masses_; }

  void addRow() {
    const Assessment now = assess(state_, evaluator_.cost(), execution_);
    history_.push_back({now.energy, now.cellCount, error(), evaluator_.evaluations()});
    if (options_.timeLimit > 0 &&
        error() <= std::max(history_[bestRow_].residual, options_.tolerance)) {
      best_ = state_.withoutMoments();
      bestRow_ = count(history_) - 1;
    }
  }

  void fit(const Execution& stage) {
    if (error() <= options_.tolerance) {
      return;
    }
    const int evaluations = evaluator_.evaluations();
    const bool mayHaveVoids = medium_.traits().mayHaveVoids;
    if (mayHaveVoids && lacks().template lpNorm<1>() > 0.1 * targets_.sum()) {
      stage.report(0, "Estimating the weights");
      evaluate(weightsByAuction(medium_, state_.generators, targets_, execution_));
    }
    giveEveryGeneratorACell();
    if (evaluator_.evaluations() > evaluations) {
      addRow();
    }
    haze_ = mayHaveVoids ? 0.03 * lacks().template lpNorm<1>() / volumes_.sum() : 0;
    stride_ = 1;
    double least = infinity;
    for (int step = 0, idle = 0; step < options_.maximumIterations && error() > options_.tolerance;
         ++step) {
      stage.report(std::clamp(std::log(error()) / std::log(options_.tolerance), 0.0, 1.0),
                   text("Iteration ", count(history_) - 1, ": mass error ", error()));
      // Steps that get nowhere so near the end are lost in rounding.
      idle = error() < least / 2 || error() > 1e-6 ? 0 : idle + 1;
      least = std::min(least, error());
      if (idle == 12 || !takeNewtonStep()) {
        break;
      }
      addRow();
    }
  }

  /// The weights that leave no cell empty are a convex set, so a blend with safe ones gets there.
  void giveEveryGeneratorACell() {
    const VectorXd start = weights();
    if (reviveHidden(targets_ * (volumes_.sum() / targets_.sum()))) {
      return;
    }
    const VectorXd safe = medium_.weightsThatHideNone(state_.generators);
    for (const double share : {0.001, 0.03, 0.3, 1.0}) {
      evaluate(share * safe + (1 - share) * start);
      if (volumes_.minCoeff() > 0) {
        return;
      }
    }
  }

  /// Brings back generators without a cell, at about these volumes, unless they are many.
  bool reviveHidden(const VectorXd& volumes) {
    for (int tries = 0, most = state_.size() / 8 + 3;; ++tries) {
      std::vector<Hidden> hidden;
      for (int i = 0; i < state_.size(); ++i) {
        if (volumes_[i] == 0) {
          hidden.push_back({i, std::pow(volumes[i], 1.0 / medium_.dimension())});
        }
      }
      if (hidden.empty() || tries == 5 || count(hidden) > std::min(most, state_.size() - 1)) {
        return hidden.empty();
      }
      most = count(hidden) + 2;
      evaluator_.finder().revive(hidden, state_.generators, execution_);
      evaluate(weights());
    }
  }

  /// The derivative of the masses by the weights, as if the haze were added to the density.
  Laplacian derivative() {
    const FaceIntegrals<D> integrals = evaluator_.facesOf(state_, {});
    Entries links;
    links.reserve(integrals.faces.size());
    for (int k = 0; k < count(integrals.faces); ++k) {
      const Interface<D>& face = integrals.faces[k];
      links.emplace_back(face.generator, face.neighbour,
                         (integrals.masses[k] + haze_ * face.area) / (2 * face.step.norm()));
    }
    return {state_.size(), links, leak, medium_.dimension(), execution_};
  }

  bool takeNewtonStep() {
    const VectorXd start = weights();
    const VectorXd lacking = lacks();
    const double errorBefore = error();
    const VectorXd volumes = volumes_.array() * (targets_.array() / masses_.array()).min(1);
    const VectorXd direction =
        derivative().solve(lacking, std::clamp(errorBefore / 100, 1e-6, 1e-2));
    // The slope tells how far past the top a step has gone, until it drowns in rounding.
    const auto isGain = [&] {
      const VectorXd change = weights() - start;
      return lacks().dot(change) > -0.9 * lacking.dot(change) ||
             (errorBefore < 0.5 && error() < 0.9 * errorBefore);
    };
    for (stride_ = std::min(1.0, 8 * stride_); stride_ > 1e-12 && direction.allFinite();
         stride_ /= 3) {
      evaluate(start + stride_ * direction);
      if (isGain() && reviveHidden(volumes) && isGain()) {
        haze_ *= stride_ == 1 ? 0.1 : std::pow(stride_, -0.25);
        return true;
      }
    }
    evaluate(start);
    return false;
  }

  /// The new weights keep the centres of the faces on them, as nearly as they can.
  void moveToCentroids() {
    VectorXd sources = VectorXd::Zero(state_.size());
    Entries links;
    for (const Interface<D>& face : evaluator_.facesOf(state_, {}).faces) {
      const Vector<D> own = state_.toTarget(face.generator);
      const Vector<D> other = face.step + state_.toTarget(face.neighbour);
      const double conductance =
          face.area / std::max((other - own).norm(), medium_.domain().resolution());
      const double gap = (face.centre - own).squaredNorm() - (face.centre - other).squaredNorm();
      links.emplace_back(face.generator, face.neighbour, conductance);
      sources[face.generator] += conductance * gap;
      sources[face.neighbour] -= conductance * gap;
    }
    for (int i = 0; i < state_.size(); ++i) {
      Vector<D>& position = state_.generators[i].position;
      position = medium_.domain().wrap(position + state_.toTarget(i));
    }
    evaluate(Laplacian(state_.size(), links, leak, medium_.dimension(), execution_)
                 .solve(sources, 1e-4));
    addRow();
  }

  /// Just enough to fix the constant that may be added to the weights.
  static constexpr double leak = 1e-13;

  const Medium<D>& medium_;
  const VectorXd& targets_;
  const FitOptions& options_;
  Execution execution_;
  Evaluator<D> evaluator_;
  State<D> state_;
  History history_;
  /// Under a time limit, the last state that met the tolerance, or else the one that came nearest.
  State<D> best_;
  int bestRow_ = 0;

  VectorXd masses_;
  VectorXd volumes_;
  /// A uniform density that links the cells across voids. It thins while full steps succeed.
  double haze_ = 0;
  /// The share of Newton's step that was last taken.
  double stride_ = 1;
};

} // namespace

template <int D>
Solution<D> fitMasses(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                      const VectorXd& targets, const FitOptions& options,
                      const Execution& execution) {
  return MassFit<D>(medium, cost, std::move(seeds), targets, options, execution).run();
}

template Solution<2> fitMasses(const Medium<2>&, const Cost&, Generators<2>, const VectorXd&,
                               const FitOptions&, const Execution&);
template Solution<3> fitMasses(const Medium<3>&, const Cost&, Generators<3>, const VectorXd&,
                               const FitOptions&, const Execution&);

} // namespace powercells
