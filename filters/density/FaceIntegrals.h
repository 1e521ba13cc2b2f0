#pragma once

#include "support/Vector.h"

#include <algorithm>
#include <vector>

namespace powercells {

/// ∫ y yᵀ ρ over a face, for y = (x − generator, 1): the second moments, bordered by the first,
/// with the mass in the corner.
template <int D>
using FaceMoments = Eigen::Matrix<double, D + 1, D + 1>;

/// A face between two cells, or between a cell and a wall.
template <int D>
struct Interface {
  int generator;
  /// The generator beyond it, or −1 − the number of the wall. Ghosts count on from the generators.
  int neighbour;
  /// The site beyond it, which tells the copies of a neighbour apart.
  int site;
  /// From the generator to that site, unless it is a wall.
  Vector<D> step;
  /// From the generator to its geometric centroid.
  Vector<D> centre;
  /// Where a shape has a gap between two cells, they get a token area that keeps them linked.
  double area;
  /// A face with a ghost is listed from both sides, and this marks one of the two.
  bool isRepeat = false;
};

/// Where a cell ends at its reach.
struct Rim {
  int generator;
  /// The integrals of 1 and of ρ, over the slope of the cell's power.
  double bareConductance;
  double conductance;
};

struct FaceOptions {
  bool includesWalls = false;
  bool keepsMoments = false;
};

/// Each face of a diagram once.
template <int D>
struct FaceIntegrals {
  std::vector<Interface<D>> faces;
  /// ∫ ρ over each.
  std::vector<double> masses;
  /// Empty unless they were asked for.
  std::vector<FaceMoments<D>> moments;
  /// Empty for the faces of the lifting.
  std::vector<double> slopes{};
  std::vector<Rim> rims{};

  /// How fast the difference of the two powers changes across a face. A change of weight moves the
  /// face by its share of that.
  double slopeOf(int face) const {
    return slopes.empty() ? 2 * faces[face].step.norm() : slopes[face];
  }

  void set(int face, const FaceMoments<D>& own) {
    masses[face] = std::max(own(D, D), 0.0);
    if (!moments.empty()) {
      moments[face] = own;
    }
  }
};

} // namespace powercells
