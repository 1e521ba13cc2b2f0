#pragma once

#include "data/Arrays.h"

#include <array>

namespace powercells {

/// The coordinates that the core works in: along three orthonormal axes, from an origin near the
/// domain. Their units may differ, but have the product 1, so volumes are the world's. A 2D problem
/// lies in the plane where the flat axis has the coordinate 0.
class Frame {
public:
  /// For a domain within `bounds`, measured along the columns of `axes` from the world's origin.
  /// A flat axis of −1 means 3D.
  Frame(const Eigen::Matrix3d& axes, const Box<3>& bounds, int flatAxis);

  int dimension() const { return flatAxis_ < 0 ? 3 : 2; }
  const Eigen::Matrix3d& axes() const { return axes_; }
  /// The origin, measured along the axes.
  const Point& offset() const { return offset_; }
  /// The column of axes() for a local coordinate. In 2D the third is the flat axis.
  int column(int local) const { return columns_[local]; }
  /// The directions of the local coordinates, as columns.
  Eigen::Matrix3d localAxes() const { return axes_(Eigen::indexing::all, columns_); }
  bool isMirrored() const { return axes_.determinant() < 0; }

  /// Makes the units along the axes as these are to each other.
  void stretch(const Point& ratios);
  bool isStretched() const { return !units_.isOnes(0); }
  const Point& units() const { return units_; }
  double unitOf(int local) const { return units_[columns_[local]]; }

  /// From coordinates along the axes that start at the world's origin.
  Point fromAligned(const Point& aligned) const {
    return (aligned - offset_).cwiseQuotient(units_).eval()(columns_);
  }
  Point toLocal(const Point& world) const { return fromAligned(axes_.transpose() * world); }

  template <int D>
  Point toAligned(const Vector<D>& local) const {
    // Writing to a place that varies, and then reading the whole, would stall the processor.
    const auto along = [&](int column) {
      const int axis = column == columns_[0] ? 0 : column == columns_[1] ? 1 : 2;
      return axis < D ? offset_[column] + units_[column] * local[axis] : offset_[column];
    };
    return {along(0), along(1), along(2)};
  }

  template <int D>
  Point toWorld(const Vector<D>& local) const {
    return axes_ * toAligned<D>(local);
  }

private:
  Eigen::Matrix3d axes_;
  Point offset_;
  Point units_ = Point::Ones();
  int flatAxis_;
  std::array<int, 3> columns_{0, 1, 2};
};

} // namespace powercells
