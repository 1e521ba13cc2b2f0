#pragma once

#include "density/Polygon.h"
#include "density/Quadrature.h"
#include "density/RowSums.h"
#include "diagram/Moments.h"

namespace powercells {

/// Integrates the running sums over fragments of a face, each within one voxel. There they are
/// polynomials, of degree 3 for cell data and up to 6 for point data, so quadrature is exact.
template <int D, bool IsPointData>
class FluxKernel {
public:
  /// Fragments, and the point that the moments are about, are relative to the grid point `anchor`.
  FluxKernel(const RowSums<D>& rows, const GridIndex<D>& anchor, const Vector<D>& about)
      : rows_(rows), anchor_(anchor), about_(about),
        squaredSpacing_(rows.image().spacing.cwiseAbs2()) {}

  /// Goes to a voxel, relative to the anchor.
  void enter(const GridIndex<D>& voxel) {
    voxel_ = voxel;
    const GridIndex<D> index = anchor_ + voxel;
    for (int corner = 0; corner < rowsPerVoxel; ++corner) {
      const int row = rows_.image().rowAt(index + rowStart<D>(corner, GridIndex<D>::Constant(2)));
      const RunningSums<double>& sums = rows_.before(row, index[0]);
      values_[corner] = rows_.image().row(row);
      sums_.zeroth[corner] = sums.zeroth;
      sums_.first[corner] = sums.first;
      sums_.second[corner] = sums.second;
    }
    const int kept = index[0] - index[0] % RowSums<D>::stride;
    voxel_[0] = kept - anchor_[0];
    load(kept);
    while (voxel_[0] < voxel[0]) {
      advance();
    }
  }

  /// Goes to the next voxel of the row.
  void advance() {
    sums_.cross(left_, right_);
    load(anchor_[0] + ++voxel_[0]);
  }

  /// Adds a fragment that lies in the present voxel.
  void add(const Polygon<D>& fragment) {
    const Vector<D> a = fragment[0] - voxel_.template cast<double>();
    for (int last = D - 1; last < fragment.size(); ++last) {
      const Vector<D> toB = fragment[D == 2 ? 1 : last - 1] - fragment[0];
      const Vector<D> toC = fragment[last] - fragment[0];
      const double shadow = D == 2 ? toB[1] : (toB[1] * toC[D - 1] - toB[D - 1] * toC[1]) / 2;
      std::array<Lanes, D> at;
      for (int axis = 0; axis < D; ++axis) {
        at[axis] = a[axis] + toB[axis] * lanes(rule().s) + toC[axis] * lanes(rule().t);
      }
      addPoints(at, shadow * lanes(rule().weights));
    }
  }

  /// In the image's units.
  Moments<D> total() const {
    const Vector<D>& spacing = rows_.image().spacing;
    Moments<D> moments{mass_.sum(), {}, second_.sum()};
    for (int axis = 0; axis < D; ++axis) {
      moments.first[axis] = first_[axis].sum() * spacing[axis];
    }
    return moments * spacing.prod();
  }

private:
  static constexpr const auto& rule() {
    if constexpr (D == 2) {
      return segmentRule;
    } else if constexpr (IsPointData) {
      return sexticTriangleRule;
    } else {
      return cubicTriangleRule;
    }
  }

  static constexpr int rowsPerVoxel = IsPointData ? 1 << (D - 1) : 1;
  /// One value for each row that the voxel's density depends on.
  using Rows = Eigen::Array<double, rowsPerVoxel, 1>;
  /// One value for each quadrature point.
  using Lanes = Eigen::Array<double, std::decay_t<decltype(rule())>::size, 1>;

  template <typename Values>
  static Eigen::Map<const Lanes> lanes(const Values& values) {
    return Eigen::Map<const Lanes>(values.data());
  }

  void load(int x) {
    for (int corner = 0; corner < rowsPerVoxel; ++corner) {
      left_[corner] = values_[corner][x];
      right_[corner] = values_[corner][x + (IsPointData ? 1 : 0)];
    }
  }

  static Lanes between(const Rows& rows, const std::array<Lanes, D>& at) {
    if constexpr (!IsPointData) {
      return Lanes::Constant(rows[0]);
    } else if constexpr (D == 2) {
      return rows[0] + (rows[1] - rows[0]) * at[1];
    } else {
      return rows[0] + (rows[1] - rows[0]) * at[1] +
             ((rows[2] - rows[0]) + ((rows[3] - rows[2]) - (rows[1] - rows[0])) * at[1]) * at[2];
    }
  }

  /// `at` is relative to the voxel's lowest corner.
  void addPoints(const std::array<Lanes, D>& at, const Lanes& weights) {
    const Lanes& t = at[0];
    const Lanes level = between(left_, at) * t;
    Lanes zeroth = between(sums_.zeroth, at) + level;
    Lanes first = level * (1.0 / 2);
    Lanes second = level * (1.0 / 3);
    if constexpr (IsPointData) {
      const Lanes slope = between(right_ - left_, at) * t.square();
      zeroth += slope * (1.0 / 2);
      first += slope * (1.0 / 3);
      second += slope * (1.0 / 4);
    }
    zeroth *= weights;
    first = (between(sums_.first, at) + first * t) * weights;
    second = (between(sums_.second, at) + second * t.square()) * weights;

    const double x = voxel_[0] - about_[0];
    const Lanes firstAlongX = first + x * zeroth;
    mass_ += zeroth;
    first_[0] += firstAlongX;
    second_ += squaredSpacing_[0] * (second + x * (first + firstAlongX));
    for (int axis = 1; axis < D; ++axis) {
      const Lanes position = at[axis] + (voxel_[axis] - about_[axis]);
      first_[axis] += position * zeroth;
      second_ += squaredSpacing_[axis] * position.square() * zeroth;
    }
  }

  const RowSums<D>& rows_;
  GridIndex<D> anchor_;
  Vector<D> about_;
  Vector<D> squaredSpacing_;

  GridIndex<D> voxel_;
  std::array<const double*, rowsPerVoxel> values_{};
  RunningSums<Rows> sums_;
  Rows left_;
  Rows right_;

  Lanes mass_ = Lanes::Zero();
  std::array<Lanes, D> first_ = [] {
    std::array<Lanes, D> zeros;
    zeros.fill(Lanes::Zero());
    return zeros;
  }();
  Lanes second_ = Lanes::Zero();
};

} // namespace powercells
