#pragma once

#include "support/Vector.h"

#include <vector>

namespace powercells {

/// State files hold these integers.
enum class Lattice { Triangular, Square, SimpleCubic, Bcc, Fcc, Hcp, A15, C15, Diamond };

constexpr int dimensionOf(Lattice lattice) {
  return lattice <= Lattice::Square ? 2 : 3;
}

/// The points of a rectangular unit cell, as fractions of its sides, and centred so that none is on
/// a wall. The sides are equal, but 1 : √3 for the triangular lattice and 1 : √3 : √(8/3) for HCP.
std::vector<Vector<3>> unitCellOf(Lattice lattice);

} // namespace powercells
