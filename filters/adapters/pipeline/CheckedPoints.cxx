#include "adapters/pipeline/CheckedPoints.h"

#include "adapters/pipeline/Request.h"
#include "support/Buffer.h"
#include "support/Error.h"

#include <vtkDoubleArray.h>
#include <vtkPointSet.h>

namespace powercells {

void checkPoints(const std::vector<Point>& points, const char* name, std::int64_t firstRow) {
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (points[row].hasNaN()) {
      throw InputError("The point in row ", firstRow + row, " of ", name,
                       " has a coordinate that is not a number (NaN). Correct or remove it.");
    }
    if (const Point& point = points[row]; !(point.array().abs() <= largestCoordinate).all()) {
      throw InputError("The point in row ", firstRow + row, " of ", name, " is at (", point.x(),
                       ", ", point.y(), ", ", point.z(),
                       "). Coordinates must be numbers no larger than ", largestCoordinate,
                       ": correct or remove it.");
    }
  }
}

std::vector<Point> pointsOf(vtkDataSet* data, const char* name, std::int64_t firstRow) {
  const vtkIdType size = data->GetNumberOfPoints();
  std::vector<Point> points = withRoomFor<Point>(size);
  auto* set = vtkPointSet::SafeDownCast(data);
  auto* doubles = set != nullptr && size > 0
                      ? vtkArrayDownCast<vtkDoubleArray>(set->GetPoints()->GetData())
                      : nullptr;
  for (vtkIdType row = 0; row < size; ++row) {
    points.emplace_back(doubles != nullptr ? doubles->GetPointer(3 * row) : data->GetPoint(row));
  }
  checkPoints(points, name, firstRow);
  return points;
}

} // namespace powercells
