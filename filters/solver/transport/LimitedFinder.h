#pragma once

#include "medium/Medium.h"
#include "solver/transport/MassLimits.h"
#include "solver/transport/Transport.h"

namespace powercells {

/// Measures the cells that have the least energy within limits on their masses, and under a convex
/// cost of those. It sets the state's prices, and starts from those that it finds there.
template <int D>
class LimitedFinder final : public CellFinder<D> {
public:
  /// The medium has no limits. Both must outlive it.
  LimitedFinder(const Medium<D>& medium, const MassLimits& limits)
      : medium_(medium), limits_(limits), finder_(medium.newFinder()) {}

  void measure(State<D>& state, const Execution& execution) override;
  /// Gives the generators the weights of that diagram, with their prices taken off, to the last
  /// digits.
  void chargePrices(State<D>& state, const Execution& execution);

  void charge(const typename CellFinder<D>::MassCost& convexCost) override {
    convexCost_ = convexCost;
  }

  void forget() override {
    finder_->forget();
    last_ = {};
  }
  void findCentroids(State<D>& state, const Execution& execution) override {
    finder_->findCentroids(state, execution);
  }
  double transportAfter(const State<D>& state, int i, const Vector<D>& step) const override {
    return finder_->transportAfter(state, i, step);
  }
  int generatorCount() const override { return finder_->generatorCount(); }
  int diagramCount() const override { return diagramCount_; }
  FaceIntegrals<D> integrateFaces(const FaceOptions& options, const Execution& execution) override {
    return finder_->integrateFaces(options, execution);
  }
  void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
              const Execution& execution) const override {
    finder_->revive(hidden, generators, execution);
  }

private:
  double finestError() const { return medium_.traits().finestMassError; }
  /// The last state that was fitted, and how mass flows between its cells.
  struct Fitted {
    std::vector<SeedId> seedIds;
    Generators<D> generators;
    Eigen::VectorXd masses;
    Eigen::VectorXd ownWeights;
    /// The costs of steps across the cells.
    Eigen::VectorXd spans;
    /// The most by which a cell's cost magnifies an error of its mass in its weight.
    double magnification = 1;
    /// These two are as many states old as their age.
    std::vector<Interface<D>> faces;
    PartialLaplacian flows;
    int age = 0;
  };

  MassRanges rangesOf(const State<D>& state) const;
  double toleranceFor(const State<D>& state) const;
  Eigen::VectorXd expectedOffsets(const State<D>& state, const MassRanges& ranges,
                                  const Execution& execution) const;
  /// Returns the state with the weights of its diagram.
  State<D> fit(State<D>& state, double tolerance, const Execution& execution);
  State<D> measureAsFitted(const PointFit<D>& found, State<D>& state, const Execution& execution);
  void takeCellsFrom(const Transport<D>& transport, State<D>& state);
  void linkCells(Transport<D>& transport);
  void stepOnOldLinks(Transport<D>& transport, double tolerance, const Execution& execution);
  void stepWithCare(Transport<D>& transport, double tolerance, const Execution& execution);

  const Medium<D>& medium_;
  const MassLimits& limits_;
  std::unique_ptr<CellFinder<D>> finder_;
  typename CellFinder<D>::MassCost convexCost_;
  Fitted last_;
  int diagramCount_ = 0;
};

} // namespace powercells
