#include "adapters/pipeline/Points.h"

#include "adapters/pipeline/Arrays.h"
#include "adapters/pipeline/Request.h"
#include "support/Error.h"

#include <vtkCellArray.h>
#include <vtkCellTypes.h>
#include <vtkDataSet.h>
#include <vtkNew.h>
#include <vtkPolyData.h>

namespace powercells {

void checkPoints(const std::vector<Point>& points, const char* name) {
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (const Point& point = points[row]; !(point.array().abs() <= largestCoordinate).all()) {
      throw InputError("The point in row ", row, " of ", name, " is at (", point.x(), ", ",
                       point.y(), ", ", point.z(), "). Coordinates must be numbers no larger than ",
                       largestCoordinate, ": correct or remove it.");
    }
  }
}

std::vector<Point> pointsOf(vtkDataSet* data, const char* name) {
  const vtkIdType size = data->GetNumberOfPoints();
  std::vector<Point> points = withRoomFor<Point>(size);
  auto* set = vtkPointSet::SafeDownCast(data);
  auto* doubles = set != nullptr && size > 0
                      ? vtkArrayDownCast<vtkDoubleArray>(set->GetPoints()->GetData())
                      : nullptr;
  for (vtkIdType row = 0; row < size; ++row) {
    points.emplace_back(doubles != nullptr ? doubles->GetPointer(3 * row) : data->GetPoint(row));
  }
  checkPoints(points, name);
  return points;
}

Box<3> boundsOf(const std::vector<Point>& points) {
  Box<3> bounds;
  for (const Point& point : points) {
    bounds.extend(point);
  }
  return bounds;
}

Box<3> boxOf(const double* bounds) {
  const Eigen::Matrix<double, 2, 3> ends(bounds);
  Box<3> box(ends.row(0), ends.row(1));
  if (!(ends.array().abs() <= largestCoordinate).all() || box.isEmpty() ||
      flatAxesOf(box).size() > 1) {
    throw InputError("Bounds is [",
                     ends.reshaped().transpose().format({6, Eigen::DontAlignCols, ", "}),
                     "], which is not a 2D or 3D box. Give a finite minimum and then a larger ",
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

int cellDimensionOf(vtkDataSet* data) {
  int dimension = 0;
  for (vtkIdType cell = 0, last = -1; cell < data->GetNumberOfCells() && dimension < 3; ++cell) {
    if (const int type = data->GetCellType(cell); type != last) {
      dimension = std::max(dimension, vtkCellTypes::GetDimension(type));
      last = type;
    }
  }
  return dimension;
}

void setVertices(vtkPolyData* data, vtkDataArray* positions, const Execution& execution) {
  const vtkIdType rows = positions->GetNumberOfTuples();
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  data->SetPoints(points);
  data->SetVerts(cellsOfSize(1, multiplesOf(1, rows, execution), execution));
}

} // namespace powercells
