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

MassRanges MassRanges::withBounds(VectorXd least, VectorXd most, double total) const {
  VectorXd weights = ownWeights_;
  weights.conservativeResizeLike(VectorXd::Zero(least.size()));
  MassRanges other(std::move(least), std::move(most), std::move(weights), total);
  if (hasCost()) {
    other.charge([cost = convexCost_, size = count(least_)](
                     int cell, double mass) { return cell < size ? cost(cell, mass) : Jet(); },
                 conductances_);
  }
  return other;
}

VectorXd MassRanges::allowed(const VectorXd& offsets) const {
  if (areExact_) {
    return offsets.array() - offsets.mean();
  }
  return ((offsets.array() > 0 && least_.array() == 0) ||
          (offsets.array() < 0 && most_.array() == (hasCost() ? -1 : infinity)))
      .select(0, offsets);
}

/// Under a cost, that is the mass that it would come to if its offset alone were put right.
VectorXd MassRanges::targetsAt(const VectorXd& offsets, const VectorXd& masses) const {
  if (hasCost()) {
    return VectorXd::NullaryExpr(masses.size(), [&](Eigen::Index i) {
      const Jet cost = convexCost_(static_cast<int>(i), masses[i]);
      const double excess = (offsets[i] + cost.slope) / (cost.curvature + 1 / conductances_[i]);
      return std::clamp(masses[i] - std::min(excess, 0.99 * masses[i]), least_[i], most_[i]);
    });
  }
  return (offsets.array() < 0)
      .select(most_, (offsets.array() > 0).select(least_, masses.cwiseMax(least_).cwiseMin(most_)));
}

MassRanges::Stair MassRanges::stairAt(int cell, double offset, double tread) const {
  const double least = least_[cell];
  const double most = most_[cell];
  // Without a cost there is one tread, which holds the whole range.
  const double first = hasCost() ? std::floor(least / tread) : 0;
  const double end = least == most ? first
                     : hasCost()   ? std::min(std::ceil(most / tread), 0x1p40)
                                   : 1;
  const auto levelOf = [&](double k) { return 0 - costOf(cell, (k + 0.5) * tread).slope; };
  const auto firstThatFails = [&](const auto& isHigh) {
    double low = first;
    double high = first;
    for (double stride = 1; high < end && isHigh(levelOf(high)); stride *= 2) {
      low = high + 1;
      high = std::min(high + stride, end);
    }
    while (low < high) {
      const double middle = std::floor((low + high) / 2);
      isHigh(levelOf(middle)) ? low = middle + 1 : high = middle;
    }
    return low;
  };
  const double above = firstThatFails([&](double level) { return level > offset; });
  const double below = above == end || levelOf(above) < offset
                           ? above
                           : firstThatFails([&](double level) { return level >= offset; });
  const auto massAt = [&](double k) { return k == first ? least : k == end ? most : k * tread; };
  return {massAt(above), massAt(below), below < end ? levelOf(below) : -infinity,
          above > first ? levelOf(above - 1) : infinity};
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
  const VectorXd targets = targetsAt(offsets, masses);
  const double tolerance = reduction * (targets - masses).norm();
  std::vector<Side> sides(size);
  VectorXd excesses = offsets;
  VectorXd curvatures = VectorXd::Zero(size);
  for (int i = 0; i < size; ++i) {
    if (!hasCost()) {
      sides[i] = sideAt(i, offsets[i], masses[i]);
      continue;
    }
    const Jet cost = convexCost_(i, masses[i]);
    excesses[i] += cost.slope;
    curvatures[i] = cost.curvature * conductances_[i] > 1e-6 ? cost.curvature : 0;
    sides[i] = targets[i] == most_[i]                     ? Full
               : least_[i] > 0 && targets[i] == least_[i] ? Least
                                                          : Free;
  }
  VectorXd change = VectorXd::Zero(size);
  VectorXd after = excesses;
  const auto isLoose = [&](int i) { return sides[i] == Free && curvatures[i] == 0; };
  for (int guess = 0; guess < 200; ++guess) {
    execution.checkpoint();
    if (!flows.isGrounded()) {
      leaveOneFree(sides, after, masses.sum());
    }
    std::vector<int> unknown;
    VectorXd lacks = VectorXd::Zero(size);
    VectorXd leaks = VectorXd::Zero(size);
    for (int i = 0; i < size; ++i) {
      if (isLoose(i)) {
        change[i] = -excesses[i];
        continue;
      }
      unknown.push_back(i);
      std::tie(leaks[i], lacks[i]) =
          sides[i] == Free ? std::pair(1 / curvatures[i], -excesses[i] * (1 / curvatures[i]))
                           : std::pair(0.0, boundAt(i, sides[i]) - masses[i]);
    }
    flows.solve(unknown, lacks, leaks, tolerance, change, execution);
    const VectorXd gains = flows * change;
    after = excesses + change + curvatures.cwiseProduct(gains);
    if (!correct(sides, after, masses + gains, guess >= 5)) {
      break;
    }
  }
  for (int i = 0; i < size; ++i) {
    change[i] = isLoose(i) ? -excesses[i] : change[i];
  }
  return change;
}

} // namespace powercells
