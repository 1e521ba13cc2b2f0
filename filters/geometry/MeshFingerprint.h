#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Fingerprint.h"

namespace powercells {

/// The values may be null.
template <int D, int K>
void addMeshTo(Fingerprint& fingerprint, const SimplexMesh<D, K>& mesh,
               const std::vector<std::array<double, std::size_t{K}>>* values,
               const Execution& execution) {
  const auto addSimplex = [&](Fingerprint& item, int simplex) {
    for (int k = 0; k < K; ++k) {
      const Vector<D>& corner = mesh.points[mesh.simplices[simplex][k]];
      item.add(corner[0], corner[1], corner[D - 1], values != nullptr ? (*values)[simplex][k] : 1);
    }
  };
  fingerprint.addEach(mesh.size(), addSimplex, execution);
}

} // namespace powercells
