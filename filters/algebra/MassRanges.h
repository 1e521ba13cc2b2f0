#pragma once

#include "algebra/PartialLaplacian.h"
#include "support/Jet.h"

#include <functional>

namespace powercells {

/// The masses that some cells may have.
///
/// Each generator has a weight of its own, and an *offset* is what is added to that. A cell with no
/// offset may have any mass in its range. One that is lowered must be full, and one that is raised
/// must have its least mass. The diagram that meets those conditions has the least energy within
/// the ranges. If the masses have a convex cost, its slope counts as a part of the offset.
class MassRanges {
public:
  /// Just these masses, with no weights of their own. They sum to the total.
  explicit MassRanges(const Eigen::VectorXd& targets);
  /// `most` may be infinite. Ranges that miss the total by its rounding are stretched to reach it.
  MassRanges(Eigen::VectorXd least, Eigen::VectorXd most, Eigen::VectorXd ownWeights, double total);

  /// The conductances tell roughly how much mass a cell gains by a unit of weight.
  void charge(std::function<Jet(int cell, double mass)> convexCost, Eigen::VectorXd conductances) {
    convexCost_ = std::move(convexCost);
    conductances_ = std::move(conductances);
  }
  bool hasCost() const { return convexCost_ != nullptr; }
  Jet costOf(int cell, double mass) const { return hasCost() ? convexCost_(cell, mass) : Jet(); }
  /// With other bounds. Any further cells have no weight of their own, and no cost.
  MassRanges withBounds(Eigen::VectorXd least, Eigen::VectorXd most, double total) const;

  /// If so, only the differences of the offsets count.
  bool areExact() const { return areExact_; }
  const Eigen::VectorXd& least() const { return least_; }
  const Eigen::VectorXd& most() const { return most_; }
  const Eigen::VectorXd& ownWeights() const { return ownWeights_; }

  /// Without the offsets that no bound could call for.
  Eigen::VectorXd allowed(const Eigen::VectorXd& offsets) const;
  /// What each cell should have.
  Eigen::VectorXd targetsAt(const Eigen::VectorXd& offsets, const Eigen::VectorXd& masses) const;

  /// The masses that suit an offset, and the next offsets at which those change.
  struct Stair {
    double least;
    double most;
    double offsetBelow;
    double offsetAbove;
  };
  /// The cost is taken as straight over each tread of mass.
  Stair stairAt(int cell, double offset, double tread) const;

  /// Masses within the ranges, in about the proportions of these and with their sum.
  Eigen::VectorXd nearestTo(const Eigen::VectorXd& masses) const;

  /// The change of the offsets that meets the conditions, if the masses follow it by these flows.
  /// What the cells lack shrinks by the reduction. It is not for exact masses.
  Eigen::VectorXd step(const PartialLaplacian& flows, const Eigen::VectorXd& offsets,
                       const Eigen::VectorXd& masses, double reduction,
                       const Execution& execution) const;

private:
  /// The sign of an offset.
  enum Side { Full = -1, Free = 0, Least = 1 };

  Side sideAt(int i, double offset, double mass) const;
  double boundAt(int i, Side side) const { return side == Full ? most_[i] : least_[i]; }
  void leaveOneFree(std::vector<Side>& sides, const Eigen::VectorXd& offsets, double total) const;
  /// Returns whether any side was wrong.
  bool correct(std::vector<Side>& sides, const Eigen::VectorXd& offsets,
               const Eigen::VectorXd& masses, bool oneBoundAtATime) const;

  Eigen::VectorXd least_;
  Eigen::VectorXd most_;
  Eigen::VectorXd ownWeights_;
  bool areExact_;
  std::function<Jet(int, double)> convexCost_;
  Eigen::VectorXd conductances_;
};

} // namespace powercells
