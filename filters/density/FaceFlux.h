#pragma once

#include "density/FaceIntegrals.h"
#include "density/RowSums.h"
#include "density/VoxelSweep.h"
#include "diagram/Domain.h"
#include "diagram/Moments.h"

namespace powercells {

/// By the divergence theorem, a cell's moments are the flux out through its faces of a field along
/// x whose strength is the running sum of the integrand.
///
/// This is the flux through a face, as moments about a point, for the part of the image inside a
/// window. All three are in grid units; the moments are in the image's. The sums start at a section
/// that is not beyond the face.
template <int D>
Moments<D> fluxThrough(const Polygon<D>& face, const RowSums<D>& rows, int firstSection,
                       const Box<D>& window, const Vector<D>& about, VoxelSweep<D>& sweep);

/// The integrals over a face itself, for the part of the image inside a domain. The face and the
/// point are in grid units.
template <int D>
FaceMoments<D> momentsAlong(const Polygon<D>& face, const Image<D>& image, const Domain<D>& domain,
                            const Vector<D>& about, VoxelSweep<D>& sweep);

} // namespace powercells
