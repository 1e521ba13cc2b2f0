#pragma once

#include "diagram/Distance.h"
#include "diagram/Domain.h"

namespace powercells {

/// A space in which a medium's costs are about a power of the straight distance. Searches among
/// many places work there, so that they need not know the medium.
struct Embedding {
  double degree;
  /// No cost is higher, since the mass would go unserved.
  double ceiling;
  /// Of the cells.
  int dimension;
  Vector<3> centre;
  /// The translations that bring a spot to its nearest copies. The first is 0.
  std::vector<Vector<3>> shifts{Vector<3>::Zero()};

  template <int D>
  Embedding(const Domain<D>& domain, const Distance<D>& distance, int cellDimension)
      : degree(distance.degree()), ceiling(distance.ceiling()), dimension(cellDimension),
        centre(distance.spotOf(domain.bounds().center())) {
    ShiftRange<D> around;
    for (int axis = 0; axis < D; ++axis) {
      around.highest[axis] = domain.periodic()[axis] ? 1 : 0;
    }
    around.lowest = -around.highest;
    around.forEach([&](const Shift<D>& shift) {
      if (!shift.isZero()) {
        shifts.push_back(
            distance.spotOf(domain.bounds().center() + domain.tile().translationBy(shift)) -
            centre);
      }
    });
  }

  double costOf(double squaredDistance) const {
    return std::min(powerOf(squaredDistance), ceiling);
  }
  double powerOf(double squaredDistance) const {
    return degree == 2   ? squaredDistance
           : degree == 1 ? std::sqrt(squaredDistance)
                         : std::pow(squaredDistance, degree / 2);
  }

  Vector<3> shortest(const Vector<3>& step) const {
    Vector<3> best = step;
    for (const Vector<3>& shift : shifts) {
      best = (step + shift).squaredNorm() < best.squaredNorm() ? step + shift : best;
    }
    return best;
  }

  Vector<3> wrap(const Vector<3>& spot) const {
    return shifts.size() > 1 ? Vector<3>(centre + shortest(spot - centre)) : spot;
  }
};

} // namespace powercells
