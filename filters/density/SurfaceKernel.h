#pragma once

#include "density/FaceIntegrals.h"
#include "density/Image.h"
#include "density/Polygon.h"
#include "geometry/Quadrature.h"

namespace powercells {

/// Integrates the density and its moments over fragments of a face, for a VoxelSweep. They are
/// polynomials of degree up to 5, so quadrature is exact.
template <int D, bool IsPointData>
class SurfaceKernel {
public:
  static constexpr bool takesShadows = false;

  /// Fragments, and the point that the moments are about, are relative to the grid point `anchor`.
  SurfaceKernel(const Image<D>& image, const GridIndex<D>& anchor, const Vector<D>& about)
      : image_(image), anchor_(anchor), about_(about) {
    sums_.fill(0);
  }

  void enter(const GridIndex<D>& voxel) { voxel_ = voxel; }
  void advance() { ++voxel_[0]; }
  bool takeWhole(const Polygon<D>& /*strip*/, int /*more*/) const { return false; }

  void add(const Polygon<D>& fragment) {
    Corners values{};
    double total = 0;
    for (int corner = 0; corner < count(values); ++corner) {
      const GridIndex<D> index = anchor_ + voxel_ + cornerStep<D>(corner);
      total += values[corner] = image_.row(image_.rowAt(index))[index[0]];
    }
    const auto& rule = faceRule<D, IsPointData>();
    const Lanes a = fragment[0] - toLanes<D>(voxel_.template cast<double>());
    for (int last = D - 1; total > 0 && last < (D == 2 ? 2 : fragment.size()); ++last) {
      const Lanes toB = fragment[D == 2 ? 1 : last - 1] - fragment[0];
      const Lanes toC = fragment[last] - fragment[0];
      const double area = D == 2 ? scaled(toB).norm() : scaled(toB).cross(scaled(toC)).norm() / 2;
      for (int point = 0; point < rule.size; point += 4) {
        addPoints(values, rule.template fourPoints<D>(point, a, toB, toC),
                  area * Lanes::load(&rule.weights[point]));
      }
    }
  }

  /// In the image's units.
  FaceMoments<D> total() const {
    FaceMoments<D> moments;
    for (int row = 0, k = 0; row <= D; ++row) {
      for (int column = 0; column <= row; ++column) {
        moments(row, column) = moments(column, row) = sums_[k++].sum();
      }
    }
    return moments;
  }

private:
  using Corners = std::array<double, IsPointData ? 1 << D : 1>;

  POWERCELLS_INLINE Eigen::Vector3d scaled(const Lanes& step) const {
    const Lanes product = step * toLanes(image_.spacing);
    return {product[0], product[1], product[2]};
  }

  /// `at` is relative to the voxel's lowest corner.
  POWERCELLS_INLINE void addPoints(const Corners& values, const std::array<Lanes, D>& at,
                                   const Lanes& weights) {
    std::array<Lanes, std::tuple_size_v<Corners>> blends;
    std::copy(values.begin(), values.end(), blends.begin());
    for (int axis = D - 1; IsPointData && axis >= 0; --axis) {
      for (int k = 0; k < 1 << axis; ++k) {
        blends[k] += (blends[k + (1 << axis)] - blends[k]) * at[axis];
      }
    }
    std::array<Lanes, D + 1> y;
    y[D] = 1;
    for (int axis = 0; axis < D; ++axis) {
      y[axis] = (at[axis] + (voxel_[axis] - about_[axis])) * image_.spacing[axis];
    }
    const Lanes mass = blends[0] * weights;
    for (int row = 0, k = 0; row <= D; ++row) {
      for (int column = 0; column <= row; ++column) {
        sums_[k++] += mass * y[row] * y[column];
      }
    }
  }

  const Image<D>& image_;
  GridIndex<D> anchor_;
  Vector<D> about_;
  GridIndex<D> voxel_;
  /// The lower triangle of the moments.
  std::array<Lanes, (D + 1) * (D + 2) / 2> sums_;
};

} // namespace powercells
