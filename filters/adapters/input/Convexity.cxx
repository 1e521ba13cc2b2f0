#include "adapters/input/Convexity.h"

#include "adapters/input/Lines.h"
#include "adapters/input/mesh/CellSplitter.h"
#include "adapters/pipeline/CellDimension.h"

#include <vtkDataSet.h>

#include <algorithm>

namespace powercells {
namespace {

/// The area of some triangles, and the volume of the cones to them from an apex.
struct Measure {
  double area = 0;
  double volume = 0;
  /// In this sum the two sides of a wall between parts cancel.
  double signedVolume = 0;

  void addTriangle(const Point& a, const Point& b, const Point& c, const Point& apex) {
    const Point normal = (b - a).cross(c - a);
    area += normal.norm() / 2;
    volume += std::abs(normal.dot(a - apex)) / 6;
    signedVolume += normal.dot(a - apex) / 6;
  }
};

Point padded(const Vector<2>& point) {
  return {point.x(), point.y(), 0};
}
Point padded(const Point& point) {
  return point;
}

template <int D>
Measure overallMeasureOf(const Domain<D>& hull, const Point& centre) {
  Measure measure;
  for (const std::array<int, D>& facet : hull.facets()) {
    const auto vertex = [&](int k) { return padded(hull.cornerPositions()[facet[k]]); };
    measure.addTriangle(D == 2 ? centre : vertex(0), vertex(D - 2), vertex(D - 1), centre);
  }
  return measure;
}

Measure overallMeasureOf(vtkDataSet* shape, int dimension, const Frame& frame, const Point& centre,
                         const Execution& execution) {
  Measure measure;
  CellSplitter splitter;
  for (vtkIdType index = 0; index < shape->GetNumberOfCells(); ++index) {
    execution.checkpoint();
    if (!cellCounts(shape, index) || dimensionOfType(shape->GetCellType(index)) != dimension) {
      continue;
    }
    const auto cornerAt = [&](vtkIdType id) { return frame.toLocal(Point(shape->GetPoint(id))); };
    Measure cell;
    for (const auto& [a, b, c] : splitter.trianglesOf(shape, index)) {
      (dimension == 3 ? cell : measure).addTriangle(cornerAt(a), cornerAt(b), cornerAt(c), centre);
    }
    measure.volume += std::abs(cell.signedVolume);
  }
  return measure;
}

/// Loose enough for points in single precision.
bool agree(double a, double b) {
  return std::abs(a - b) <= 1e-4 * b;
}

/// Whether closed lines are loops that tile their hull, or its outline in any pieces.
template <int D>
bool fillTheirHull(std::vector<Polyline> lines, const Domain<D>& hull, double hullArea,
                   const Frame& frame) {
  double enclosed = 0;
  for (Polyline& line : lines) {
    double area = 0;
    for (int k = 0; k < count(line); ++k) {
      line[k] = padded(Vector<2>(frame.toLocal(line[k]).head<2>()));
      area += k > 0 ? (line[k - 1] - line[0]).cross(line[k] - line[0]).z() / 2 : 0;
    }
    enclosed += line.front() == line.back() ? std::abs(area) : 0;
  }
  const auto isOnAWall = [&](const std::array<Point, 2>& segment) {
    const Vector<D> middle = (segment[0] + segment[1]).head<D>() / 2;
    return std::any_of(hull.walls().begin(), hull.walls().end(), [&](const Wall<D>& wall) {
      return wall.offset - wall.normal.dot(middle) <=
             1e-4 * std::sqrt(hullArea) * wall.normal.norm();
    });
  };
  const std::vector<std::array<Point, 2>> segments = distinctSegmentsOf(lines);
  return agree(enclosed, hullArea) || std::all_of(segments.begin(), segments.end(), isOnAWall);
}

} // namespace

template <int D>
bool fillsItsHull(vtkDataSet* shape, const Domain<D>& hull, const Frame& frame,
                  const Execution& execution) {
  const int dimension = cellDimensionOf(shape);
  const std::vector<Polyline> lines =
      dimension == 1 && D == 2 ? linesOf(shape) : std::vector<Polyline>();
  if ((dimension < 2 && !areClosed(lines)) || dimension > D) {
    return true;
  }
  const Point centre = padded(hull.centre());
  const Measure full = overallMeasureOf(hull, centre);
  if (dimension == 1) {
    return fillTheirHull(lines, hull, full.area, frame);
  }
  const Measure actual = overallMeasureOf(shape, dimension, frame, centre, execution);
  if (dimension == D) {
    return D == 2 ? agree(actual.area, full.area) : agree(actual.volume, full.volume);
  }
  return (agree(actual.volume, full.volume) && agree(actual.area, full.area)) ||
         (actual.area > full.area && agree(std::abs(actual.signedVolume), full.volume));
}

template bool fillsItsHull(vtkDataSet*, const Domain<2>&, const Frame&, const Execution&);
template bool fillsItsHull(vtkDataSet*, const Domain<3>&, const Frame&, const Execution&);

} // namespace powercells
