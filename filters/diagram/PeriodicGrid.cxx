#include "diagram/PeriodicGrid.h"

namespace powercells {
namespace {

/// The finest step of which all multiples between two values are doubles.
double quantumBetween(double lower, double upper) {
  return std::ldexp(epsilon, std::ilogb(std::max(-lower, upper) * (1 + 8 * epsilon)));
}

} // namespace

template <int D>
PeriodicGrid<D>::PeriodicGrid(const Domain<D>& domain) : enclosure_(domain), tile_(domain.tile()) {
  if (!domain.isPeriodic()) {
    return;
  }
  if (tile_.isTilted()) {
    fitToTilted(domain);
  } else {
    fitToUpright();
  }
  for (int axis = 0; axis < D; ++axis) {
    periods_.col(axis) = rounded(tile_.periods().col(axis));
  }
  torus_ = Torus<D>(periods_);
  if (!tile_.isTilted()) {
    last_ = rounded(tile_.corner()) + torus_.period - quantum_;
  }
}

template <int D>
void PeriodicGrid<D>::fitToUpright() {
  Box<D> room = tile_.upright();
  room.min() -= tile_.periods().diagonal();
  room.max() += tile_.periods().diagonal();
  for (int axis = 0; axis < D; ++axis) {
    quantum_[axis] =
        tile_.periodic()[axis] ? quantumBetween(room.min()[axis], room.max()[axis]) : 0;
  }
  enclosure_ = Domain<D>(room);
}

template <int D>
void PeriodicGrid<D>::fitToTilted(const Domain<D>& domain) {
  const auto repeats = tile_.reach().array() > 0;
  enclosure_ = Domain<D>(tile_.grownBy(repeats.select(tile_.reach().array() + 0.5, 0)));
  largestShift_ = (2 * tile_.reach().array() + 1 + 1e-9).template cast<int>();
  // The copies that bound a cell lie within this of the box, however large their shifts.
  const Vector<D> room = 2 * tile_.periods().cwiseAbs().rowwise().sum();
  for (int axis = 0; axis < D; ++axis) {
    quantum_[axis] = room[axis] > 0 ? quantumBetween(domain.bounds().min()[axis] - room[axis],
                                                     domain.bounds().max()[axis] + room[axis])
                                    : 0;
  }
  for (int wall = 0; wall < 2 * D; ++wall) {
    canFold_ &= domain.isSeam(wall) ||
                (domain.walls()[wall].normal.asDiagonal() * tile_.periods()).isZero(0);
  }
}

template class PeriodicGrid<2>;
template class PeriodicGrid<3>;

} // namespace powercells
