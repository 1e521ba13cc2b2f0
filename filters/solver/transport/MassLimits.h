#pragma once

#include "medium/Medium.h"

#include <functional>

namespace powercells {

/// Bounds on the masses of cells, by their seeds and their places.
struct MassLimits {
  double least = 0;
  double most = infinity;
  /// Takes the place of `most` for the seeds where it is above 0. It may be short or empty.
  std::vector<double> capacities;
  /// The same for the other seeds that are not fixed, by the candidates that they stand on.
  std::function<double(SeedId seedId, const Vector<3>& place)> capacityAt{};

  bool exist() const { return least > 0 || most < infinity || !capacities.empty() || capacityAt; }

  double ownCapacityOf(SeedId seedId) const {
    return seedId >= 0 && seedId < count(capacities) ? capacities[seedId] : 0;
  }

  /// Whether any seed from this one on has a capacity of its own.
  bool bindsSeedsFrom(int first) const {
    return std::any_of(capacities.begin() + std::min(first, count(capacities)), capacities.end(),
                       [](double capacity) { return capacity > 0; });
  }

  template <int D>
  MassRange rangeOf(SeedId seedId, const Vector<D>& place) const {
    const double own = ownCapacityOf(seedId);
    const double capacity = own == 0 && capacityAt ? capacityAt(seedId, inSpace(place)) : own;
    return {least, capacity > 0 ? capacity : most};
  }
};

} // namespace powercells
