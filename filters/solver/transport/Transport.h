#pragma once

#include "solver/energy/Evaluator.h"

namespace powercells {

/// Generators with target masses, and the steps that bring their weights to those.
///
/// These are damped Newton steps up the concave dual function, whose gradient is what the cells
/// lack (Kitagawa, Mérigot and Thibert 2019).
template <int D>
class Transport {
public:
  /// The medium and the execution must outlive it. Nothing is evaluated yet.
  Transport(const Medium<D>& medium, State<D> state, Eigen::VectorXd targets,
            const Execution& execution);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  const State<D>& state() const { return state_; }
  State<D> takeState() { return std::move(state_); }
  const Eigen::VectorXd& targets() const { return targets_; }
  int evaluations() const { return evaluator_.evaluations(); }

  Eigen::VectorXd weights() const;
  /// Sets the weights, less their mean, and measures the cells.
  void evaluate(const Eigen::VectorXd& weights);
  FaceIntegrals<D> faces() { return evaluator_.facesOf(state_, {}); }

  /// The largest relative error of a mass.
  double error() const { return (masses_.array() / targets_.array() - 1).abs().maxCoeff(); }
  /// They sum to 0, whatever the rounding of the total.
  Eigen::VectorXd lacks() const { return masses_.sum() / targets_.sum() * targets_ - masses_; }
  /// The share of the mass that must change cells, at the least.
  double misplaced() const { return lacks().template lpNorm<1>() / (2 * targets_.sum()); }

  /// Gives every generator a cell. It must come before a series of steps.
  void prepare();
  /// Returns false, and leaves the weights as they were, if it finds no gain.
  /// It aims no closer than the tolerance needs.
  bool step(double tolerance);
  /// Whether the last step went the whole way.
  bool tookFullStep() const { return stride_ == 1; }

  /// The new weights keep the centres of the faces on them, as nearly as they can.
  void moveToCentroids();

private:
  void giveEveryGeneratorACell();
  Eigen::VectorXd leastVolumes() const;
  std::vector<Hidden> hiddenOnes(const Eigen::VectorXd& volumes) const;
  void retreatTowards(const Eigen::VectorXd& safe, double share, const Eigen::VectorXd& volumes);
  bool reviveHidden(const Eigen::VectorXd& volumes);
  void noteOvershoots(const Eigen::VectorXd& lacking, double errorBefore);
  Eigen::VectorXd direction(const Eigen::VectorXd& lacking, double tolerance);

  const Medium<D>& medium_;
  const Execution& execution_;
  const Cost noCost_;
  Evaluator<D> evaluator_;
  State<D> state_;
  Eigen::VectorXd targets_;
  Eigen::VectorXd masses_;
  Eigen::VectorXd volumes_;
  /// A uniform density that links the cells across voids. It thins while full steps succeed.
  double haze_ = 0;
  /// More of it round single cells, so that a few do not hold back the steps of all.
  Eigen::VectorXd localHazes_;
  /// The share of Newton's step that was last taken.
  double stride_ = 1;
};

} // namespace powercells
