#include "data/BoundingBoxes.h"

#include "data/Cells.h"
#include "support/Error.h"

namespace powercells {

Box<3> boundsOf(const std::vector<Point>& points) {
  Box<3> bounds;
  for (const Point& point : points) {
    bounds.extend(point);
  }
  return bounds;
}

Box<3> boundsOfPoints(const Data& data) {
  if (data.kind == Data::Kind::Image) {
    return boundsOf(cornersOfImage(data));
  }
  Box<3> bounds;
  for (Id row = 0; row < data.points.rows; ++row) {
    bounds.extend(pointAt(data.points, row));
  }
  return bounds;
}

Box<3> boundsOfAll(const Box<3>& own, const Ranks& ranks) {
  Box<3> bounds;
  for (const Box<3>& one : ranks.gather(std::vector{own})) {
    bounds.extend(one);
  }
  return bounds;
}

std::string textOf(const Box<3>& box) {
  std::string list;
  for (int axis = 0; axis < 3; ++axis) {
    list += text(axis == 0 ? "[" : ", ", box.min()[axis], ", ", box.max()[axis]);
  }
  return list + ']';
}

Box<3> boxOf(const double* bounds) {
  const Eigen::Matrix<double, 2, 3> ends(bounds);
  Box<3> box(ends.row(0), ends.row(1));
  if (!(ends.array().abs() <= largestCoordinate).all() || box.isEmpty() ||
      flatAxesOf(box).size() > 1) {
    throw InputError("`Bounds` is ", textOf(box),
                     ", which is not a 2D or 3D box. Give a finite minimum and then a larger ",
                     "maximum for each axis; for 2D, make the two equal in one axis.");
  }
  return box;
}

std::vector<int> flatAxesOf(const Box<3>& box) {
  const double reach = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
  std::vector<int> flat;
  for (int axis = 0; axis < 3; ++axis) {
    if (box.sizes()[axis] <= 16 * epsilon * reach) {
      flat.push_back(axis);
    }
  }
  return flat;
}

bool isNearlyFlat(const Box<3>& box) {
  const double size = box.sizes().maxCoeff();
  return box.sizes().z() <= std::min(1e-6 * (size + box.center().norm()), 1e-3 * size);
}

} // namespace powercells
