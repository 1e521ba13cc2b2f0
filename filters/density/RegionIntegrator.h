#pragma once

#include "density/CellIntegrator.h"
#include "density/Region.h"

namespace powercells {

/// Integrates an image over regions that need not be convex. Each thread needs its own.
template <int D>
class alignas(64) RegionIntegrator {
public:
  explicit RegionIntegrator(const Domain<D>& domain) : domain_(domain) {}

  Moments<D> inside(const Region<D>& region, const RowSums<D>& rows, double largestValue);
  FaceMoments<D> along(const Region<D>& region, const Image<D>& image);

private:
  void load(const Facet<D>& facet, const Image<D>& image, const Vector<D>& shift);
  FluxSum<D> fluxOutOf(const Region<D>& region, const RowSums<D>& rows, int firstSection);

  const Domain<D>& domain_;
  Polygon<D> polygon_;
  VoxelSweep<D> sweep_;
  Execution alone_;
};

} // namespace powercells
