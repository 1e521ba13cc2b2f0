#pragma once

#include "density/FaceIntegrals.h"
#include "diagram/CellFaces.h"

#include <functional>

namespace powercells {

template <int D>
using FaceIntegrator = std::function<FaceMoments<D>(int worker, const CellFaces<D>&, const Face&)>;

/// An empty integrator stands for density 1.
template <int D>
FaceIntegrals<D> integrateOverFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                    const FaceIntegrator<D>& integrator,
                                    const Execution& execution);

} // namespace powercells
