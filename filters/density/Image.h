#pragma once

#include "lifting/predicates/Sites.h"
#include "support/Execution.h"
#include "support/Vector.h"

#include <cstddef>
#include <utility>
#include <vector>

namespace powercells {

template <int D>
using GridIndex = Eigen::Matrix<int, D, 1>;

/// Values ≥ 0 on a regular grid, and 0 outside it. A *row* is a line of samples along x.
template <int D>
struct Image {
  Vector<D> origin = Vector<D>::Zero();
  /// Positive.
  Vector<D> spacing = Vector<D>::Ones();
  GridIndex<D> voxels = GridIndex<D>::Ones();
  /// Samples sit at the corners of voxels and are interpolated; otherwise each fills a voxel.
  bool isPointData = false;
  /// x runs fastest.
  Buffer<double> values;
  /// For a piece of a larger image, the voxels that lie before and after it.
  GridIndex<D> start = GridIndex<D>::Zero();
  GridIndex<D> beyond = GridIndex<D>::Zero();

  /// A piece of it, without values.
  Image part(const GridIndex<D>& first, const GridIndex<D>& size) const {
    return {fromGrid(first.template cast<double>()),
            spacing,
            size,
            isPointData,
            {},
            first,
            voxels - first - size};
  }

  GridIndex<D> samples() const { return voxels.array() + (isPointData ? 1 : 0); }
  int rowLength() const { return samples()[0]; }
  int rowCount() const { return samples().template tail<D - 1>().prod(); }
  int voxelRowCount() const { return voxels.template tail<D - 1>().prod(); }
  int rowAt(const GridIndex<D>& index) const {
    return D == 2 ? index[1] : index[1] + samples()[1] * index[D - 1];
  }
  const double* row(int number) const {
    return values.data() + static_cast<std::ptrdiff_t>(number) * rowLength();
  }

  Vector<D> toGrid(const Vector<D>& point) const { return (point - origin).cwiseQuotient(spacing); }
  Vector<D> fromGrid(const Vector<D>& point) const { return origin + point.cwiseProduct(spacing); }
  /// The bounds in grid units.
  Box<D> grid() const { return {Vector<D>::Zero(), voxels.template cast<double>()}; }
  Box<D> bounds() const { return {origin, fromGrid(voxels.template cast<double>())}; }

  double largestValue(const Execution& execution) const;

  /// The mean of the density over each voxel of a row of voxels, given by its first.
  void voxelMeans(const GridIndex<D>& first, std::vector<double>& means) const;

  /// The run [begin, end) of a row in which boxes may meet the inside of all the walls. The box of
  /// index i spans from i − below to i + 1 in grid units.
  std::pair<int, int> runWithin(const std::vector<Wall<D>>& walls, const GridIndex<D>& first,
                                int below) const;
};

/// An image in pieces that do not overlap, of which this process may have only some.
template <int D>
struct Mosaic {
  /// The whole, without values.
  Image<D> grid;
  std::vector<Image<D>> pieces;

  Mosaic() = default;
  Mosaic(Image<D> whole) : grid(whole.part(GridIndex<D>::Zero(), whole.voxels)) {
    pieces.push_back(std::move(whole));
  }
};

/// From a voxel's lowest corner to one of its 2ᵈ.
template <int D>
GridIndex<D> cornerStep(int corner) {
  return Eigen::Vector3i(corner & 1, corner >> 1 & 1, corner >> 2).head<D>();
}

/// The first index of a row, in a grid of the given size.
template <int D>
GridIndex<D> rowStart(int row, const GridIndex<D>& size) {
  return Eigen::Vector3i(0, row % size[1], row / size[1]).head<D>();
}

} // namespace powercells
