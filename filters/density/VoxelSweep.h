#pragma once

#include "density/Image.h"
#include "density/Polygon.h"

#include <cmath>

namespace powercells {

/// Cuts a face into the fragments that lie in single voxels, and hands them to a kernel row by row.
/// Each thread needs its own.
template <int D>
class VoxelSweep {
public:
  /// The face and the window are in grid units. Returns the grid point near the face that fragments
  /// and voxels will be relative to, so that cuts are rounded finely.
  GridIndex<D> load(const Polygon<D>& face, const GridIndex<D>& voxels, const Box<D>& window) {
    const Vector<D> anchor = Eigen::Vector3d(face[0][0], face[0][1], face[0][2])
                                 .head<D>()
                                 .cwiseMax(0)
                                 .cwiseMin(voxels.template cast<double>())
                                 .array()
                                 .floor();
    face_.assign(face, -anchor);
    window_ = window.translated(-anchor);
    firstVoxel_ = -anchor.template cast<int>();
    lastVoxel_ = (voxels + firstVoxel_).array() - 1;
    return -firstVoxel_;
  }

  /// Sweeps the part of the face inside the window. A kernel that `takesShadows` also gets what
  /// lies beyond the window along x, projected on the window's side.
  template <typename Kernel>
  void run(Kernel& kernel) {
    for (int axis = D - 1; axis >= 0; --axis) {
      for (const bool isLower : {true, false}) {
        const double side = (isLower ? window_.min() : window_.max())[axis];
        const auto [lowest, highest] = face_.range(axis);
        if (isLower ? lowest >= side : highest <= side) {
          continue;
        }
        face_.split(axis, side, isLower ? outside_ : kept_, isLower ? kept_ : outside_);
        std::swap(face_, kept_);
        if (Kernel::takesShadows && axis == 0 && !outside_.isEmpty()) {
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

private:
  template <typename Kernel>
  POWERCELLS_VECTORISED void sweepAll(Polygon<D>& polygon, Kernel& kernel) {
    sweep<D - 1>(polygon, kernel);
  }

  /// Cuts a polygon into slabs across one axis, and those across the next, down to single voxels.
  template <int Axis, typename Kernel>
  void sweep(Polygon<D>& polygon, Kernel& kernel) {
    const auto [lowest, highest] = polygon.range(Axis);
    const auto floorOf = [](double x) { return static_cast<int>(x) - (x < static_cast<int>(x)); };
    const int first = std::clamp(floorOf(lowest), firstVoxel_[Axis], lastVoxel_[Axis]);
    const int last = std::clamp(-floorOf(-highest) - 1, first, lastVoxel_[Axis]);
    if constexpr (Axis == 0) {
      voxel_[0] = first;
      kernel.enter(voxel_);
      if (kernel.takeWhole(polygon, last - first)) {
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
