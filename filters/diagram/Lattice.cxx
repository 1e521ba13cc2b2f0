#include "diagram/Lattice.h"

namespace powercells {
namespace {

using Basis = std::vector<Vector<3>>;

/// Each point with its three translates to the centres of the faces.
Basis faceCentred(const Basis& motif) {
  Basis basis;
  for (const Vector<3>& point : motif) {
    for (const Vector<3>& shift : Basis{{0, 0, 0}, {0, 12, 12}, {12, 0, 12}, {12, 12, 0}}) {
      basis.emplace_back((point + shift).unaryExpr([](double x) { return std::fmod(x, 24); }));
    }
  }
  return basis;
}

/// In 24ths of the sides.
Basis basisOf(Lattice lattice) {
  switch (lattice) {
  case Lattice::Triangular:
    return {{0, 0, 0}, {12, 12, 0}};
  case Lattice::Bcc:
    return {{0, 0, 0}, {12, 12, 12}};
  case Lattice::Fcc:
    return faceCentred({{0, 0, 0}});
  case Lattice::Hcp:
    return {{0, 0, 0}, {12, 12, 0}, {12, 4, 12}, {0, 16, 12}};
  case Lattice::A15:
    return {{0, 0, 0},  {12, 12, 12}, {6, 0, 12}, {18, 0, 12},
            {12, 6, 0}, {12, 18, 0},  {0, 12, 6}, {0, 12, 18}};
  case Lattice::C15:
    return faceCentred(
        {{0, 0, 0}, {6, 6, 6}, {15, 15, 15}, {15, 21, 21}, {21, 15, 21}, {21, 21, 15}});
  case Lattice::Diamond:
    return faceCentred({{0, 0, 0}, {6, 6, 6}});
  case Lattice::Square:
  case Lattice::SimpleCubic:
    break;
  }
  return {{0, 0, 0}};
}

} // namespace

std::vector<Vector<3>> unitCellOf(Lattice lattice) {
  Basis basis = basisOf(lattice);
  Box<3> bounds;
  for (const Vector<3>& point : basis) {
    bounds.extend(point);
  }
  for (Vector<3>& point : basis) {
    point = ((point - bounds.center()).array() + 12) / 24;
  }
  return basis;
}

} // namespace powercells
