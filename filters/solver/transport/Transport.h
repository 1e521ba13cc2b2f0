#pragma once

#include "algebra/MassRanges.h"
#include "medium/Medium.h"

namespace powercells {

/// Generators with ranges for their masses, and the steps that bring their cells within those.
///
/// These are damped Newton steps up the concave dual function, whose gradient is what the cells
/// lack (Kitagawa, Mérigot and Thibert 2019). It has a kink where an offset is 0, unless the masses
/// are exact.
template <int D>
class Transport {
public:
  /// The medium, its finder and the execution must outlive it. Nothing is evaluated yet.
  Transport(const Medium<D>& medium, CellFinder<D>& finder, State<D> state, MassRanges ranges,
            const Execution& execution);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  const State<D>& state() const { return state_; }
  State<D> takeState() { return std::move(state_); }
  const Eigen::VectorXd& targets() const { return targets_; }
  const MassRanges& ranges() const { return ranges_; }
  int evaluations() const { return evaluations_; }

  Eigen::VectorXd offsets() const;
  /// Sets the offsets, as far as they are allowed, and measures the cells.
  void evaluate(const Eigen::VectorXd& offsets);
  FaceIntegrals<D> faces(const FaceOptions& options = {}) {
    return finder_.integrateFaces(options, execution_);
  }
  /// For cells that end at their reach, links to the ground, through which mass comes and goes.
  void addLinksOfRims(const FaceIntegrals<D>& integrals, double regularization,
                      Entries& links) const;

  const Eigen::VectorXd& masses() const { return masses_; }
  /// The largest relative error of a mass.
  double error() const {
    return (targets_.array() > 0)
        .select((masses_.array() / targets_.array() - 1).abs(), 0)
        .maxCoeff();
  }
  /// Those of exact masses sum to 0, whatever the rounding of the total.
  Eigen::VectorXd lacks() const {
    return (ranges_.areExact() ? masses_.sum() / targets_.sum() : 1) * targets_ - masses_;
  }
  /// The share of the mass that must change cells, at the least.
  double misplaced() const { return lacks().template lpNorm<1>() / (2 * targets_.sum()); }

  /// Gives a cell to every generator that should have mass. It must come before a series of steps.
  void prepare();
  /// Returns false, and leaves the offsets as they were, if it finds no gain.
  /// It aims no closer than the tolerance needs.
  bool step(double tolerance);
  /// Whether the last step went the whole way.
  bool tookFullStep() const { return stride_ == 1; }

  /// The new weights keep the centres of the faces on them, as nearly as they can.
  void moveToCentroids();

private:
  bool isHidden(int i) const { return volumes_[i] == 0 && targets_[i] > 0; }
  bool hidesAny() const { return (volumes_.array() == 0 && targets_.array() > 0).any(); }
  void giveEveryGeneratorACell();
  Eigen::VectorXd leastVolumes() const;
  std::vector<Hidden> hiddenOnes(const Eigen::VectorXd& volumes) const;
  void retreatTowards(const Eigen::VectorXd& safe, double share, const Eigen::VectorXd& volumes);
  bool reviveHidden(const Eigen::VectorXd& volumes);
  void noteOvershoots(const Eigen::VectorXd& lacking, double errorBefore);
  Eigen::VectorXd direction(double tolerance);

  const Medium<D>& medium_;
  const Execution& execution_;
  CellFinder<D>& finder_;
  State<D> state_;
  MassRanges ranges_;
  int evaluations_ = 0;
  Eigen::VectorXd targets_;
  Eigen::VectorXd masses_;
  Eigen::VectorXd volumes_;
  /// A uniform density that links the cells across voids. It thins while full steps succeed.
  double regularization_ = 0;
  /// More of it round single cells, so that a few do not hold back the steps of all.
  Eigen::VectorXd localRegularizations_;
  /// The share of Newton's step that was last taken.
  double stride_ = 1;
};

} // namespace powercells
