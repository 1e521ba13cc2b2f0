#include "solver/swaps/Swaps.h"

#include "solver/swaps/Lagrangian.h"
#include "solver/swaps/SwapSearch.h"

namespace powercells {
namespace {

/// On a density, the first swaps take about a fifth of the time of the descent.
Effort effortFor(const Demand& demand, int all, int movable, bool hasList, bool isThorough) {
  const double size = demand.size();
  if (hasList) {
    return isThorough ? Effort{2e6 * movable + 1e8, 1000, 8, 24, 1e-5}
                      : Effort{5e6 * movable + 2e8, 2, 8, 30, 1e-5};
  }
  if (demand.arePoints) {
    return isThorough ? Effort{3e5 * movable, 1000, 20, 20, 1e-4}
                      : Effort{4e5 * movable + 1e4 * std::min(size, 4096.0), 3, 4, 14, 1e-3, 3};
  }
  if (isThorough) {
    return {6e4 * movable + 1e3 * size, 4, 4, 16, 3e-2};
  }
  // A few new sites among many that stand must find a few good places, which takes more tries.
  return 2 * movable < all ? Effort{3e3 * size, 8, 0, 8, 3e-2, 1}
                           : Effort{1e3 * size, 1, 0, 12, 3e-2, 3};
}

double meanTransportOf(const std::vector<Facility>& facilities, const Demand& demand) {
  const std::vector<Vector<3>> none;
  Allocation allocation(demand, none);
  allocation.update(facilities, {}, Execution());
  double sum = 0;
  for (const Facility& facility : facilities) {
    sum += allocation.cell(facility.slot).transport;
  }
  return sum / count(facilities);
}

/// A state's generators as facilities, which searches on lumps may change.
template <int D>
class Plan {
public:
  Plan(const State<D>& state, const Demand& demand, const Medium<D>& medium, const Cost& cost)
      : state_(state), demand_(demand), medium_(medium), cost_(cost),
        list_(medium.confinement().list()) {
    for (int i = 0; i < state.size(); ++i) {
      const Vector<D>& place = state.generators[i].position;
      facilities_.push_back(
          {demand.space.wrap(medium.distance().spotOf(medium.domain().wrap(place))), i,
           list_ != nullptr && !state.isFixed(i) ? list_->nearestTo(place) : -1, state.isFixed(i)});
      const MassRange range = medium.massRangeOf(state.seedIds[i], place);
      hasLimits_ |= range.least > 0 || range.most < infinity;
    }
    if (hasLimits_) {
      penalty_ = 5 * (meanTransportOf(facilities_, demand) +
                      std::abs(cost(medium.totalMass() / state.size()).value));
    }
  }

  /// Returns whether no swap could then gain anything of note.
  bool chooseAfresh(bool variesCount, const Execution& execution) {
    // Each lump lists the candidates of a few cells.
    if (hasLimits_ || 1.0 * demand_.size() * list_->size() / state_.size() > 4e6) {
      return false;
    }
    const double mass = medium_.totalMass() / state_.size();
    std::vector<double> prices(list_->size(), infinity);
    std::vector<bool> isFree = list_->takenBy(state_);
    isFree.flip();
    for (int i = state_.fixedCount; i < state_.size(); ++i) {
      isFree[facilities_[i].candidate] = true;
    }
    bool isExact = true;
    for (int k = 0; k < list_->size(); ++k) {
      if (isFree[k]) {
        const Jet f = cost_(mass, (*list_)[k]);
        prices[k] = f.value - mass * f.slope;
        isExact &= f.slope == 0;
      }
    }
    const auto [chosen, gap, isPromising] =
        chooseByRelaxation(facilities_, demand_, list_->tree(), prices, variesCount, execution);
    facilities_.resize(state_.fixedCount);
    for (const int k : chosen) {
      facilities_.push_back({demand_.space.wrap(list_->tree()[k]), count(facilities_), k});
    }
    isPromising_ = isExact ? isPromising : isPromising_;
    return isExact && gap < 3e-4;
  }

  void swap(bool variesCount, bool isThorough, const Random& random, const Execution& execution) {
    std::vector<Vector<3>> candidates;
    for (int k = 0; list_ != nullptr && k < list_->size(); ++k) {
      candidates.push_back(demand_.space.wrap(list_->tree()[k]));
    }
    std::vector<bool> isTaken = list_ != nullptr ? list_->takenBy(state()) : std::vector<bool>();
    for (int k = 0; k < count(isPromising_); ++k) {
      isTaken[k] = isTaken[k] || !isPromising_[k];
    }
    const Charge charge = [this](const Facility& facility, double mass) {
      return chargeOf(facility, mass);
    };
    const Effort effort =
        effortFor(demand_, count(facilities_), count(facilities_) - state_.fixedCount,
                  list_ != nullptr, isThorough);
    facilities_ = improvedBySwaps(facilities_, demand_, candidates, isTaken,
                                  hasLimits_ || !cost_.isNone() ? charge : Charge(), variesCount,
                                  effort, random, execution);
  }

  std::optional<State<D>> swappedByTheMedium(bool variesCount, bool isThorough,
                                             const Random& random,
                                             const Execution& execution) const {
    const auto charge = [this](SeedId id, const Vector<D>& place, double mass) {
      return chargeOf(id, place, mass);
    };
    return medium_.swapped(state_, {list_, charge, variesCount, isThorough}, random, execution);
  }

  State<D> state() const {
    State<D> result = state_.withoutMoments();
    result.prices.clear();
    std::vector<int> kept;
    for (const Facility& facility : facilities_) {
      if (facility.isOpen && facility.slot < state_.size()) {
        kept.push_back(facility.slot);
        result.generators[facility.slot] = {placeOf(facility), 0};
      } else if (facility.isOpen) {
        kept.push_back(result.size());
        result.add({placeOf(facility), 0});
      }
    }
    result.keep(kept);
    return result;
  }

private:
  Vector<D> placeOf(const Facility& facility) const {
    return facility.isFixed ? state_.generators[facility.slot].position
           : facility.candidate >= 0
               ? (*list_)[facility.candidate]
               : medium_.domain().wrap(medium_.distance().placeOf(facility.spot));
  }

  double chargeOf(const Facility& facility, double mass) const {
    const bool needsPlace = cost_.byPlace() != nullptr || list_ != nullptr;
    const Vector<D> place = needsPlace ? placeOf(facility) : Vector<D>::Zero();
    const bool isSeed = facility.slot >= 0 && facility.slot < state_.size();
    return chargeOf(isSeed ? state_.seedIds[facility.slot] : -1, place, mass);
  }

  /// The cost, and a penalty that stands for what a cell beyond its range makes the others carry.
  double chargeOf(SeedId id, const Vector<D>& place, double mass) const {
    const double excess = hasLimits_ ? medium_.massRangeOf(id, place).excessOf(mass) : 0;
    return (mass > 0 ? cost_(mass, place).value : cost_.atZero(place)) + penalty_ * excess * excess;
  }

  const State<D>& state_;
  const Demand& demand_;
  const Medium<D>& medium_;
  const Cost& cost_;
  const CandidateSites<D>* list_;
  std::vector<Facility> facilities_;
  /// The candidates that swaps may use. Empty for all.
  std::vector<bool> isPromising_;
  bool hasLimits_ = false;
  double penalty_ = 0;
};

} // namespace

template <int D>
bool gainsBySwaps(const Medium<D>& medium, int fixedCount) {
  return fixedCount > 0 || medium.levels().size() > 1 || medium.confinement().list() != nullptr ||
         !medium.traits().isSmooth || medium.lumpsOfPoints(1).has_value();
}

template <int D>
State<D> swapped(const State<D>& state, const Demand& demand, const Medium<D>& medium,
                 const Cost& cost, bool variesCount, bool isThorough, const Random& random,
                 const Execution& execution) {
  const bool hasList = medium.confinement().list() != nullptr;
  Plan<D> plan(state, demand, medium, cost);
  if (auto own = plan.swappedByTheMedium(variesCount && hasList, isThorough, random, execution)) {
    return std::move(*own);
  }
  if (!hasList || isThorough || !plan.chooseAfresh(variesCount, execution)) {
    plan.swap(variesCount && hasList, isThorough, random, execution);
  }
  State<D> result = plan.state();
  medium.confinement().confine(result, execution);
  return result;
}

POWERCELLS_INSTANTIATE(gainsBySwaps);
POWERCELLS_INSTANTIATE(swapped);

} // namespace powercells
