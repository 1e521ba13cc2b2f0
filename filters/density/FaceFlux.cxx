#include "density/FaceFlux.h"

#include "density/FluxKernel.h"
#include "density/SurfaceKernel.h"

namespace powercells {

template <int D>
Moments<D> fluxThrough(const Polygon<D>& face, const RowSums<D>& rows, int firstSection,
                       const Box<D>& window, const Vector<D>& about, VoxelSweep<D>& sweep) {
  const Image<D>& image = rows.image();
  const Box<D> seen = window.intersection(image.grid());
  for (int axis = 0; axis < D; ++axis) {
    const auto [lowest, highest] = face.range(axis);
    const bool castsNoShadow = axis > 0 && (lowest == highest || highest <= seen.min()[axis] ||
                                            lowest >= seen.max()[axis]);
    if (castsNoShadow || !(seen.min()[axis] < seen.max()[axis])) {
      return {};
    }
  }
  const GridIndex<D> anchor = sweep.load(face, image.voxels, seen);
  const Vector<D> origin = about - anchor.template cast<double>();
  const auto integrateWith = [&](auto kernel) {
    sweep.run(kernel);
    return kernel.total();
  };
  return image.isPointData
             ? integrateWith(FluxKernel<D, true>(rows, firstSection, anchor, origin))
             : integrateWith(FluxKernel<D, false>(rows, firstSection, anchor, origin));
}

template <int D>
FaceMoments<D> momentsAlong(const Polygon<D>& face, const Image<D>& image, const Domain<D>& domain,
                            const Vector<D>& about, VoxelSweep<D>& sweep) {
  // A face that lies in the side of a piece or of a period, but for rounding, counts once.
  const Vector<D> slack = Vector<D>::Constant(domain.resolution());
  Box<D> covered = image.bounds();
  covered.max() -= 4 * slack.cwiseProduct(image.beyond.cwiseMin(1).template cast<double>());
  const Box<D> filled = domain.bounds().intersection(covered);
  const Box<D> window(image.toGrid(filled.min() - 2 * slack),
                      image.toGrid(filled.max() + 2 * slack));
  const GridIndex<D> anchor = sweep.load(face, image.voxels, window);
  const Vector<D> origin = about - anchor.template cast<double>();
  const auto integrateWith = [&](auto kernel) {
    sweep.run(kernel);
    return kernel.total();
  };
  return image.isPointData ? integrateWith(SurfaceKernel<D, true>(image, anchor, origin))
                           : integrateWith(SurfaceKernel<D, false>(image, anchor, origin));
}

POWERCELLS_INSTANTIATE(momentsAlong);
POWERCELLS_INSTANTIATE(fluxThrough);

} // namespace powercells
