#include "density/FaceFlux.h"

#include "density/FluxKernel.h"

#include <cmath>

namespace powercells {

template <int D>
Moments<D> FaceFlux<D>::through(const Polygon<D>& face, const RowSums<D>& rows, int firstSection,
                                const Box<D>& window, const Vector<D>& about) {
  const Image<D>& image = rows.image();
  const Box<D> grid(Vector<D>::Zero(), image.voxels.template cast<double>());
  const Box<D> seen = window.intersection(grid);
  for (int axis = 0; axis < D; ++axis) {
    const auto [lowest, highest] = face.range(axis);
    const bool castsNoShadow = axis > 0 && (lowest == highest || highest <= seen.min()[axis] ||
                                            lowest >= seen.max()[axis]);
    if (castsNoShadow || !(seen.min()[axis] < seen.max()[axis])) {
      return {};
    }
  }
  const Vector<D> anchor = Eigen::Vector3d(face[0][0], face[0][1], face[0][2])
                               .head<D>()
                               .cwiseMax(grid.min())
                               .cwiseMin(grid.max())
                               .array()
                               .floor();
  const GridIndex<D> anchorIndex = anchor.template cast<int>();
  face_.assign(face, -anchor);
  window_ = seen.translated(-anchor);
  firstVoxel_ = -anchorIndex;
  lastVoxel_ = (image.voxels - anchorIndex).array() - 1;

  const auto integrateWith = [&](auto kernel) {
    sweepWindow(kernel);
    return kernel.total();
  };
  return image.isPointData
             ? integrateWith(FluxKernel<D, true>(rows, firstSection, anchorIndex, about - anchor))
             : integrateWith(FluxKernel<D, false>(rows, firstSection, anchorIndex, about - anchor));
}

/// Rows outside the window have no field. Along a row it is constant beyond the window, so what
/// lies there has the flux of its shadow on the window's side.
template <int D>
template <typename Kernel>
void FaceFlux<D>::sweepWindow(Kernel& kernel) {
  for (int axis = D - 1; axis >= 0; --axis) {
    for (const bool isLower : {true, false}) {
      const double side = (isLower ? window_.min() : window_.max())[axis];
      const auto [lowest, highest] = face_.range(axis);
      if (isLower ? lowest >= side : highest <= side) {
        continue;
      }
      face_.split(axis, side, isLower ? outside_ : kept_, isLower ? kept_ : outside_);
      std::swap(face_, kept_);
      if (axis == 0 && !outside_.isEmpty()) {
        outside_.flatten(side);
        sweepAll(outside_, kernel);
      }
      if (face_.isEmpty()) {
        return;
      }
    }
  }
  sweepAll(face_, kernel);
}

template <int D>
template <typename Kernel>
POWERCELLS_VECTORISED void FaceFlux<D>::sweepAll(Polygon<D>& polygon, Kernel& kernel) {
  sweep<D - 1>(polygon, kernel);
}

/// Cuts a polygon into slabs across one axis, and those across the next, down to single voxels.
template <int D>
template <int Axis, typename Kernel>
void FaceFlux<D>::sweep(Polygon<D>& polygon, Kernel& kernel) {
  const auto [lowest, highest] = polygon.range(Axis);
  const auto floorOf = [](double x) { return static_cast<int>(x) - (x < static_cast<int>(x)); };
  const int first = std::clamp(floorOf(lowest), firstVoxel_[Axis], lastVoxel_[Axis]);
  const int last = std::clamp(-floorOf(-highest) - 1, first, lastVoxel_[Axis]);
  if constexpr (Axis == 0) {
    voxel_[0] = first;
    kernel.enter(voxel_);
    if (kernel.isVoid(last - first)) {
      if (kernel.hasMassBehind()) {
        kernel.add(polygon);
      }
      return;
    }
  }
  Polygon<D>* rest = &polygon;
  Polygon<D>* spare = &rests_[Axis];
  for (int layer = first; layer <= last; ++layer) {
    Polygon<D>* slab = rest;
    if (layer < last) {
      slab = &slabs_[Axis];
      rest->split(Axis, layer + 1, *slab, *spare);
      std::swap(rest, spare);
    }
    voxel_[Axis] = layer;
    if constexpr (Axis == 0) {
      if (layer > first) {
        kernel.advance();
      }
      if (!slab->isEmpty()) {
        kernel.add(*slab);
      }
    } else if (!slab->isEmpty()) {
      sweep<Axis - 1>(*slab, kernel);
    }
  }
}

template class FaceFlux<2>;
template class FaceFlux<3>;

} // namespace powercells
