#pragma once

#include "diagram/Shift.h"
#include "geometry/Loops.h"
#include "support/Vector.h"

#include <vector>

namespace powercells {

/// Curved cells drawn with flat faces, which share their points. A face between two cells is there
/// twice, wound outward from each.
template <int D>
struct Sketch {
  std::vector<Vector<D>> points;
  Loops faces;
  /// For each face, its cell, and what lies beyond. The cell of a wall is −1.
  std::vector<int> owners;
  std::vector<Copy<D>> rivals;

  int size() const { return count(owners); }

  template <typename Indices>
  void add(const Indices& face, int owner, const Copy<D>& rival, bool isReversed = false) {
    faces.add(face, isReversed);
    owners.push_back(owner);
    rivals.push_back(rival);
  }
};

} // namespace powercells
