#include "algebra/MassRanges.h"

#include "support/Vector.h"

namespace powercells {

using Eigen::VectorXd;

MassRanges::MassRanges(const VectorXd& targets)
    : least_(targets), most_(targets), ownWeights_(VectorXd::Zero(targets.size())),
      areExact_(true) {}

MassRanges::MassRanges(VectorXd least, VectorXd most, VectorXd ownWeights, double total)
    : least_(std::move(least)), most_(std::move(most)), ownWeights_(std::move(ownWeights)),
      areExact_(false) {
  most_ *= std::max(1.0, total / most_.sum());
  least_ /= std::max(1.0, least_.sum() / total);
}

VectorXd MassRanges::allowed(const VectorXd& offsets) const {
  if (areExact_) {
    return offsets.array() - offsets.mean();
  }
  return ((offsets.array() > 0 && least_.array() == 0) ||
          (offsets.array() < 0 && most_.array() == infinity))
      .select(0, offsets);
}

VectorXd MassRanges::targetsAt(const VectorXd& offsets, const VectorXd& masses) const {
  return (offsets.array() < 0)
      .select(most_, (offsets.array() > 0).select(least_, masses.cwiseMax(least_).cwiseMin(most_)));
}

VectorXd MassRanges::nearestTo(const VectorXd& masses) const {
  const auto scaled = [&](double power) -> VectorXd {
    return (std::exp2(power) * masses.cwiseMax(1e-3 * masses.mean()))
        .cwiseMax(least_)
        .cwiseMin(most_);
  };
  double low = -60;
  double high = 60;
  for (int halving = 0; halving < 60; ++halving) {
    (scaled((low + high) / 2).sum() < masses.sum() ? low : high) = (low + high) / 2;
  }
  return scaled(high);
}

MassRanges::Side MassRanges::sideAt(int i, double offset, double mass) const {
  constexpr double rounding = 1e-13;
  if (offset != 0) {
    return offset < 0 ? Full : Least;
  }
  return mass > (1 + rounding) * most_[i]                     ? Full
         : least_[i] > 0 && mass < (1 - rounding) * least_[i] ? Least
                                                              : Free;
}

/// If all are at their bounds, those need not sum to the total. Some cell must take up the
/// difference: the one that a shift of all offsets would free first.
void MassRanges::leaveOneFree(std::vector<Side>& sides, const VectorXd& offsets,
                              double total) const {
  if (std::find(sides.begin(), sides.end(), Free) != sides.end()) {
    return;
  }
  double surplus = -total;
  for (int i = 0; i < count(sides); ++i) {
    surplus += boundAt(i, sides[i]);
  }
  const Side wanted = surplus > 0 ? Full : Least;
  const auto rankOf = [&](int i) { return std::pair(sides[i] != wanted, sides[i] * offsets[i]); };
  int first = 0;
  for (int i = 1; i < count(sides); ++i) {
    first = rankOf(i) < rankOf(first) ? i : first;
  }
  sides[first] = Free;
}

/// A cell goes from one bound to the other only by being free between. Corrections at both bounds
/// at once may go round in a ring. They cannot if those at the least mass come first (Bokanowski,
/// Maroso and Zidani 2009).
bool MassRanges::correct(std::vector<Side>& sides, const VectorXd& offsets, const VectorXd& masses,
                         bool oneBoundAtATime) const {
  const std::vector<Side> before = sides;
  for (const Side bound : {Least, Full}) {
    for (int i = 0; i < count(sides); ++i) {
      if (before[i] == Free && sideAt(i, 0, masses[i]) == bound) {
        sides[i] = bound;
      } else if (before[i] == bound && bound * offsets[i] < 0 && least_[i] < most_[i]) {
        sides[i] = Free;
      }
    }
    if (oneBoundAtATime && sides != before) {
      break;
    }
  }
  return sides != before;
}

/// It guesses which cells are at their bounds, solves for those, and corrects the guess
/// (Hintermüller, Ito and Kunisch 2002).
VectorXd MassRanges::step(const PartialLaplacian& flows, const VectorXd& offsets,
                          const VectorXd& masses, double reduction,
                          const Execution& execution) const {
  const int size = count(offsets);
  const double tolerance = reduction * (targetsAt(offsets, masses) - masses).norm();
  std::vector<Side> sides(size);
  for (int i = 0; i < size; ++i) {
    sides[i] = sideAt(i, offsets[i], masses[i]);
  }
  VectorXd change = VectorXd::Zero(size);
  for (int guess = 0; guess < 200; ++guess) {
    execution.checkpoint();
    leaveOneFree(sides, offsets + change, masses.sum());
    std::vector<int> bound;
    VectorXd lacks = VectorXd::Zero(size);
    for (int i = 0; i < size; ++i) {
      if (sides[i] == Free) {
        change[i] = -offsets[i];
      } else {
        bound.push_back(i);
        lacks[i] = boundAt(i, sides[i]) - masses[i];
      }
    }
    flows.solve(bound, lacks, tolerance, change, execution);
    const VectorXd expected = masses + flows * change;
    if (!correct(sides, offsets + change, expected, guess >= 5)) {
      break;
    }
  }
  for (int i = 0; i < size; ++i) {
    change[i] = sides[i] == Free ? -offsets[i] : change[i];
  }
  return change;
}

} // namespace powercells
