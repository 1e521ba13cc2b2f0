#include "adapters/input/Convexity.h"

#include "adapters/pipeline/CellDimension.h"
#include "diagram/CellFaces.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>

namespace powercells {
namespace {

/// The area of some triangles, and the volume of the cones to them from an apex.
struct Measure {
  double area = 0;
  double volume = 0;

  void addTriangle(const Point& a, const Point& b, const Point& c, const Point& apex) {
    const Point normal = (b - a).cross(c - a);
    area += normal.norm() / 2;
    volume += std::abs(normal.dot(a - apex)) / 6;
  }
};

Point padded(const Vector<2>& point) {
  return {point.x(), point.y(), 0};
}
Point padded(const Point& point) {
  return point;
}

template <int D>
Measure measureOf(const Domain<D>& hull, const Point& centre) {
  PowerDiagram<D> whole(hull);
  whole.build({{centre.head<D>(), 0}}, Execution());
  Measure measure;
  CellFaces<D> faces(whole);
  for (const Face& face : faces.of(0)) {
    const auto vertex = [&](int k) { return padded(faces.corner(face, k)); };
    for (int k = D - 1; k < face.size; ++k) {
      measure.addTriangle(D == 2 ? centre : vertex(0), vertex(k - 1), vertex(k), centre);
    }
  }
  return measure;
}

Measure measureOf(vtkDataSet* shape, int dimension, const Frame& frame, const Point& centre,
                  const Execution& execution) {
  Measure measure;
  vtkNew<vtkGenericCell> cell;
  vtkNew<vtkIdList> ids;
  vtkNew<vtkPoints> simplices;
  simplices->SetDataTypeToDouble();
  vtkUnsignedCharArray* ghosts = shape->GetCellGhostArray();
  for (vtkIdType index = 0; index < shape->GetNumberOfCells(); ++index) {
    execution.checkpoint();
    if (ghosts != nullptr && (ghosts->GetValue(index) & vtkDataSetAttributes::DUPLICATECELL) != 0) {
      continue;
    }
    shape->GetCell(index, cell);
    if (cell->GetCellDimension() == dimension && cell->Triangulate(0, ids, simplices) != 0) {
      for (vtkIdType first = 0; first + dimension < ids->GetNumberOfIds(); first += dimension + 1) {
        const auto corner = [&](int k) {
          return frame.toLocal(Point(simplices->GetPoint(first + k)));
        };
        measure.addTriangle(corner(0), corner(1), corner(2), dimension == 3 ? corner(3) : centre);
      }
    }
  }
  return measure;
}

} // namespace

template <int D>
bool fillsItsHull(vtkDataSet* shape, const Domain<D>& hull, const Frame& frame,
                  const Execution& execution) {
  const int dimension = cellDimensionOf(shape);
  if (dimension < 2 || dimension > D) {
    return true;
  }
  const Point centre = padded(hull.centre());
  const Measure full = measureOf(hull, centre);
  const Measure actual = measureOf(shape, dimension, frame, centre, execution);
  // Loose enough for points in single precision.
  const auto agree = [](double a, double b) { return std::abs(a - b) <= 1e-4 * b; };
  return (D == 2 || agree(actual.volume, full.volume)) &&
         (dimension == 3 || agree(actual.area, full.area));
}

template bool fillsItsHull(vtkDataSet*, const Domain<2>&, const Frame&, const Execution&);
template bool fillsItsHull(vtkDataSet*, const Domain<3>&, const Frame&, const Execution&);

} // namespace powercells
