#pragma once

#include "density/FaceIntegrals.h"
#include "diagram/CellFaces.h"
#include "geometry/SimplexMesh.h"

#include <functional>

namespace powercells {

template <int D>
using FaceIntegrator = std::function<FaceMoments<D>(int worker, const CellFaces<D>&, const Face&)>;

/// An empty integrator stands for density 1.
template <int D>
FaceIntegrals<D> integrateOverFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                    const FaceIntegrator<D>& integrator,
                                    const Execution& execution);

/// Calls visit(facet) for simplices that make up a face.
template <int D, typename Visit>
void forEachFacetOfFace(const CellFaces<D>& faces, const Face& face, const Visit& visit) {
  for (int last = D - 1; last < face.size; ++last) {
    Facet<D> facet;
    facet[0] = faces.corner(face, 0);
    for (int k = 1; k < D; ++k) {
      facet[k] = faces.corner(face, last + k - (D - 1));
    }
    visit(facet);
  }
}

} // namespace powercells
