#include "data/SeedBox.h"

#include "data/Arrays.h"
#include "data/BoundingBoxes.h"
#include "data/Cells.h"

#include <Eigen/LU>

namespace powercells {
namespace {

/// Loose enough for a file in single precision.
constexpr double slackOfFiles = 1e-6;

using Ends = Eigen::Matrix<double, 2, 3>;

void writeEnds(const char* name, const Box<3>& box, Arrays& fields) {
  Ends::Map(addArray<double>(fields, name, 6)) << box.min().transpose(), box.max().transpose();
}

/// A result's domain may be any shape within its bounds. One that is not convex has no walls.
bool hasTheWallsOf(const SeedBox& box, const Array* walls) {
  Eigen::Matrix3d edges = box.edges();
  edges.diagonal() = (edges.diagonal().array() > 0).select(edges.diagonal(), 1);
  const Eigen::Matrix3d normals = (box.axes * edges).inverse().rowwise().normalized();
  for (Id k = 0; walls != nullptr && k < walls->rows; ++k) {
    if (walls->width != 4 || (normals * pointAt(*walls, k)).cwiseAbs().maxCoeff() < 1 - 1e-12) {
      return false;
    }
  }
  return walls == nullptr || walls->rows > 0;
}

} // namespace

Eigen::Matrix3d SeedBox::edges() const {
  Eigen::Matrix3d columns = bounds.sizes().asDiagonal();
  columns(0, 1) = tilt[0];
  columns.col(2).head<2>() = tilt.tail<2>();
  return columns;
}

SeedBox SeedBox::spannedBy(const Point& corner, const Eigen::Matrix3d& edges) {
  SeedBox box;
  box.axes = edges.colwise().normalized();
  // Files round the edges of a box that has been turned.
  const bool isUpright = box.axes.isUnitary(1e-6);
  for (int axis = 1; axis < 3; ++axis) {
    const auto earlier = box.axes.leftCols(axis);
    box.axes.col(axis) =
        (edges.col(axis) - earlier * (earlier.transpose() * edges.col(axis))).normalized();
  }
  const Eigen::Matrix3d aligned = box.axes.transpose() * edges;
  box.bounds.min() = box.axes.transpose() * corner;
  box.bounds.max() =
      box.bounds.min() + (isUpright ? Point(edges.colwise().norm()) : aligned.diagonal());
  if (!isUpright) {
    box.tilt << aligned(0, 1), aligned(0, 2), aligned(1, 2);
  }
  return box;
}

std::optional<SeedBox> SeedBox::writtenIn(const Arrays& fields) {
  const auto axes = numbersOfField(fields, "DomainAxes", 9);
  const auto bounds = numbersOfField(fields, "DomainBounds", 6);
  const Point tilt = numbersOfField(fields, "BoxTilt", 3).value_or(Point::Zero());
  if (!axes || !bounds || !(bounds->array().abs() <= largestCoordinate).all() ||
      !(tilt.array().abs() <= largestCoordinate).all()) {
    return std::nullopt;
  }
  const Ends ends(bounds->data());
  const SeedBox box{Eigen::Matrix3d(axes->data()), Box<3>(ends.row(0), ends.row(1)), tilt};
  return box.axes.isUnitary(1e-9) && !box.bounds.isEmpty() && flatAxesOf(box.bounds).size() <= 1
             ? std::optional(box)
             : std::nullopt;
}

std::optional<SeedBox> SeedBox::of(const Data& seeds, const Ranks& holders) {
  const std::optional<SeedBox> box = writtenIn(seeds.fields);
  return box && hasTheWallsOf(*box, numbersNamed(seeds.fields, "DomainWalls")) &&
                 !haveOtherBounds(seeds, box->bounds.sizes().norm() + box->bounds.center().norm(),
                                  holders)
             ? box
             : std::nullopt;
}

void SeedBox::writeTo(Arrays& fields) const {
  Eigen::Matrix3d::Map(addArray<double>(fields, "DomainAxes", 3, 3)) = axes;
  writeEnds("DomainBounds", bounds, fields);
  if (!tilt.isZero(0)) {
    Point::Map(addArray<double>(fields, "BoxTilt", 3)) = tilt;
  }
}

void writeSeedBounds(const Box<3>& bounds, Arrays& fields) {
  writeEnds("SeedBounds", bounds, fields);
}

bool haveOtherBounds(const Data& seeds, double size, const Ranks& holders) {
  const auto before = numbersOfField(seeds.fields, "SeedBounds", 6);
  if (!before) {
    return false;
  }
  const Box<3> now = boundsOfAll(boundsOfPoints(seeds), holders);
  const Ends ends(before->data());
  return !(std::hypot((Point(ends.row(0)) - now.min()).norm(),
                      (Point(ends.row(1)) - now.max()).norm()) <= slackOfFiles * size);
}

} // namespace powercells
