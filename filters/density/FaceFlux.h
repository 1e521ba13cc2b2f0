#pragma once

#include "density/Polygon.h"
#include "density/RowSums.h"
#include "diagram/Moments.h"

namespace powercells {

/// By the divergence theorem, a cell's moments are the flux out through its faces of a field along
/// x whose strength is the running sum of the integrand. Each thread needs its own FaceFlux.
template <int D>
class FaceFlux {
public:
  /// The flux through a face, as moments about a point, for the part of the image inside a window.
  /// All three are in grid units; the moments are in the image's. The sums start at a section
  /// that is not beyond the face.
  Moments<D> through(const Polygon<D>& face, const RowSums<D>& rows, int firstSection,
                     const Box<D>& window, const Vector<D>& about);

private:
  template <typename Kernel>
  void sweepWindow(Kernel& kernel);
  template <typename Kernel>
  POWERCELLS_VECTORISED void sweepAll(Polygon<D>& polygon, Kernel& kernel);
  template <int Axis, typename Kernel>
  void sweep(Polygon<D>& polygon, Kernel& kernel);

  /// These are relative to a grid point near the face, so that cuts are rounded finely.
  Polygon<D> face_;
  Box<D> window_;
  GridIndex<D> firstVoxel_;
  GridIndex<D> lastVoxel_;
  GridIndex<D> voxel_;

  Polygon<D> kept_;
  Polygon<D> outside_;
  /// For each axis: the slab cut off, and what remains.
  std::array<Polygon<D>, D> slabs_;
  std::array<Polygon<D>, D> rests_;
};

} // namespace powercells
