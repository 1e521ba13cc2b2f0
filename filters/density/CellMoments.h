#pragma once

#include "diagram/Distance.h"
#include "diagram/Moments.h"
#include "support/Buffer.h"

#include <memory>
#include <vector>

namespace powercells {

/// What the solver and the output need to know of a cell.
template <int D>
struct CellMoments {
  /// 0 for an empty cell.
  double volume = 0;
  double mass = 0;
  /// The step from the generator to the centroid, about which the transport would be least. Without
  /// mass it leads to the geometric centroid.
  Vector<D> toCentroid = Vector<D>::Zero();
  /// ∫ |x − generator|ᵖ ρ
  double transport = 0;

  /// The side of a square or cube of this volume.
  double size(int dimension) const {
    return dimension == 2 ? std::sqrt(volume) : std::cbrt(volume);
  }

  /// About the generator, under the squared distance.
  Moments<D> moments() const { return {mass, mass * toCentroid, transport}; }

  CellMoments() = default;

  /// From the moments, about the generator, of density 1 and of the density.
  CellMoments(const Moments<D>& shape, const Moments<D>& density) : volume(shape.mass) {
    if (volume > 0 && density.mass > 0) {
      mass = density.mass;
      toCentroid = density.first / mass;
      transport = density.second;
    } else if (volume > 0) {
      toCentroid = shape.first / volume;
    }
  }
};

/// Half the second derivatives of a cell's transport by its generator's place.
template <int D>
using Stiffness = Eigen::Matrix<double, D, D>;

template <int D>
struct DiagramMoments {
  /// In the order of the generators.
  std::vector<CellMoments<D>> cells;
  /// The rounding error to expect in the total transport energy, if more than its last places.
  double transportNoise = 0;
  /// Of the cells. On a surface it is 2.
  int dimension = D;
  /// From each generator to the best place that is allowed to it. Empty if that is every centroid.
  std::vector<Vector<D>> toTargets;
  /// Null for the squared one.
  std::shared_ptr<const Distance<D>> distance;
  /// Empty if each is just the cell's mass, as under the squared distance.
  std::vector<Stiffness<D>> stiffnesses;
  /// The steps to the centroids and the targets are only the first of Newton's method.
  bool areCentroidsApproximate = false;

  /// The mass that is in no cell, and what that adds to the energy.
  double unservedMass = 0;
  double unservedEnergy = 0;
  /// What a search adds for mass that no generator can get to, so that it never pays to leave any.
  double penalty = 0;
  /// If the finder has taken on the convex part of the cost: its sum, and the residual of the fit.
  double convexEnergy = 0;
  double misfit = 0;

  /// All that is in no cell's transport or cost.
  double otherEnergy() const { return unservedEnergy + penalty + convexEnergy; }

  /// The values are then of no use.
  void setSize(std::size_t size) {
    if (size > cells.capacity()) {
      cells = withRoomFor<CellMoments<D>>(size);
    }
    cells.resize(size);
  }
};

} // namespace powercells
