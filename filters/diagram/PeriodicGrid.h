#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "lifting/predicates/Torus.h"

#include <cmath>

namespace powercells {

/// Rounds periodic coordinates to a grid on which adding a period is exact, so that the copies of
/// seeds that tie still tie.
template <int D>
class PeriodicGrid {
public:
  explicit PeriodicGrid(const Domain<D>& domain);

  /// The domain, with the walls of periodic axes moved out of every cell's reach.
  const Domain<D>& enclosure() const { return enclosure_; }
  const Torus<D>& torus() const { return torus_; }
  /// Whether the periods run exactly along the walls, so that a wall's vertices repeat too.
  bool canFold() const { return canFold_; }

  /// No copy that is shifted by more along some edge bounds a generator's cell.
  const Shift<D>& largestShift() const { return largestShift_; }
  Vector<D> translationBy(const Shift<D>& shift) const {
    return periods_ * shift.template cast<double>();
  }

  /// Translation keeps the order of these ranks, so ties are broken alike in every period.
  Rank rankOf(SeedId id, const Shift<D>& shift) const {
    Rank rank = id;
    for (int axis = D - 1; axis >= 0; --axis) {
      rank = (2 * largestShift_[axis] + 1) * rank + shift[axis] + largestShift_[axis];
    }
    return rank;
  }
  SeedId idOf(Rank rank) const { return rank / (2 * largestShift_.array() + 1).prod(); }

  /// Wrapped and rounded. In an upright box any two results are less than a period apart.
  Vector<D> snapped(const Vector<D>& position) const {
    return torus_.repeats() ? Vector<D>(rounded(tile_.wrap(position)).cwiseMin(last_)) : position;
  }

private:
  void fitToUpright();
  void fitToTilted(const Domain<D>& domain);

  Vector<D> rounded(Vector<D> point) const {
    for (int axis = 0; axis < D; ++axis) {
      if (quantum_[axis] > 0) {
        point[axis] = std::rint(point[axis] / quantum_[axis]) * quantum_[axis];
      }
    }
    return point;
  }

  Domain<D> enclosure_;
  Tile<D> tile_;
  Torus<D> torus_;
  bool canFold_ = true;
  typename Tile<D>::Edges periods_ = Tile<D>::Edges::Zero();
  Shift<D> largestShift_ = Shift<D>::Ones();
  Vector<D> quantum_ = Vector<D>::Zero();
  Vector<D> last_ = Vector<D>::Constant(infinity);
};

} // namespace powercells
