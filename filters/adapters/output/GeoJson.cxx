#include "adapters/output/GeoJson.h"

#include "adapters/maps/Chart.h"
#include "adapters/output/JsonValues.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/PieceArrays.h"
#include "geometry/Ridges.h"
#include "geometry/planar/PlanarRegion.h"
#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkIdList.h>
#include <vtkPointData.h>

#include <algorithm>
#include <map>
#include <set>

namespace powercells {
namespace {

using CellIds = std::vector<vtkIdType>;

class Features {
public:
  Features(vtkDataSet* data, const CoordinateSystem& system)
      : data_(data), chart_(system, boundsOfPoints(data)) {
    const std::vector<Point> points = pointsOf(data, "the data");
    if (const Point sizes = boundsOf(points).sizes(); sizes.z() > 1e-6 * sizes.maxCoeff()) {
      throw InputError("GeoJSON holds a map in x and y, but the data spans ", sizes.z(),
                       " along z. Take a Slice of 3D cells, or turn flat ones with Transform.");
    }
    for (const Point& point : points) {
      places_.emplace_back(point.head<2>());
    }
    placeOf_ = mergeEqualPoints(places_);
  }

  std::string finish() { return std::move(json_) + "\n]}\n"; }

  void addPoint(vtkIdType point) {
    open("Point");
    addNumbers(chart_.placeOf(places_[placeOf_[point]]));
    close(data_->GetPointData(), {point});
  }

  void addLine(vtkIdType cell) {
    std::vector<Vector<2>> corners;
    for (const int corner : cornersOf(cell)) {
      corners.push_back(places_[corner]);
    }
    const std::vector<std::vector<Vector<2>>> lines = chart_.linesOf(corners);
    open(lines.size() == 1 ? "LineString" : "MultiLineString");
    const auto addPlaces = [&](const std::vector<Vector<2>>& line) {
      addList(line, [&](const Vector<2>& place) { addNumbers(place); });
    };
    lines.size() == 1 ? addPlaces(lines[0]) : addList(lines, addPlaces);
    close(data_->GetCellData(), {cell});
  }

  void addRegion(const CellIds& pieces) {
    std::vector<Edge> edges;
    for (const vtkIdType piece : pieces) {
      addEdgesOf(piece, edges);
    }
    cancelOpposites(edges);
    const std::optional<Facets<2>> charted = chart_.boundaryOf(edges, places_);
    const std::vector<Vector<2>>& places = charted ? charted->points : places_;
    std::vector<Rings> polygons =
        PlanarRegion(charted ? charted->simplices : edges, places, 0).polygons();
    const bool isOne = polygons.size() == 1;
    open(isOne ? "Polygon" : "MultiPolygon");
    const auto addRings = [&](Rings& rings) {
      addList(rings, [&](std::vector<int>& ring) {
        ring.push_back(ring[0]);
        addList(ring, [&](int corner) { addNumbers(places[corner]); });
      });
    };
    isOne ? addRings(polygons[0]) : addList(polygons, addRings);
    close(data_->GetCellData(), distinctAmong(pieces));
  }

private:
  std::vector<int> cornersOf(vtkIdType cell) {
    data_->GetCellPoints(cell, ids_);
    std::vector<int> corners;
    for (const vtkIdType point : *ids_.Get()) {
      corners.push_back(placeOf_.at(point));
    }
    return corners;
  }

  void addEdgesOf(vtkIdType cell, std::vector<Edge>& edges) {
    std::vector<int> corners = cornersOf(cell);
    if (const int type = data_->GetCellType(cell); type == VTK_PIXEL) {
      std::swap(corners[2], corners[3]);
    } else if (type != VTK_POLYGON && type != VTK_TRIANGLE && type != VTK_QUAD) {
      throw InputError("Cell ", cell,
                       " is not a plain polygon, so GeoJSON cannot hold it. Apply "
                       "Tetrahedralize first.");
    }
    double area = 0;
    for (int k = 2; k < count(corners); ++k) {
      area += Plane{places_, 0}.twiceTheArea(corners[0], corners[k - 1], corners[k]);
    }
    if (area < 0) {
      std::reverse(corners.begin(), corners.end());
    }
    for (int k = 0; k < count(corners); ++k) {
      edges.push_back({corners[k], corners[(k + 1) % corners.size()]});
    }
  }

  /// The triangles of one piece or cell all have its arrays, which must count once.
  CellIds distinctAmong(const CellIds& cells) const {
    vtkDataArray* centroids = data_->GetCellData()->GetArray("Centroid");
    if (centroids == nullptr || centroids->GetNumberOfComponents() != 3) {
      return cells;
    }
    std::set<std::array<double, 3>> seen;
    CellIds distinct;
    for (const vtkIdType cell : cells) {
      std::array<double, 3> centroid{};
      centroids->GetTuple(cell, centroid.data());
      if (seen.insert(centroid).second) {
        distinct.push_back(cell);
      }
    }
    return distinct;
  }

  template <typename Items, typename Add>
  void addList(Items& items, const Add& add) {
    json_ += '[';
    for (auto& item : items) {
      json_ += json_.back() == '[' ? "" : ",";
      add(item);
    }
    json_ += ']';
  }

  template <typename Numbers>
  void addNumbers(const Numbers& numbers) {
    addList(numbers, [&](double number) { appendJson(number, json_); });
  }

  void addPosition(Point position) {
    position.head<2>() =
        position.allFinite() ? chart_.placeOf(position.head<2>()) : position.head<2>();
    addNumbers(position);
  }

  void open(const char* type) {
    json_ += json_.back() == '[' ? "\n" : ",\n";
    json_ += text(R"({"type":"Feature","geometry":{"type":")", type, R"(","coordinates":)");
  }

  void close(vtkFieldData* arrays, const CellIds& rows) {
    json_ += R"(},"properties":{)";
    for (int k = 0; k < arrays->GetNumberOfArrays(); ++k) {
      vtkAbstractArray* array = arrays->GetAbstractArray(k);
      const std::string name = array->GetName() != nullptr ? array->GetName() : text("Array", k);
      if (name == vtkDataSetAttributes::GhostArrayName() || name == "WholeCentroid" ||
          array->GetNumberOfTuples() <= rows.back()) {
        continue;
      }
      json_ += json_.back() == '{' ? "" : ",";
      appendJson(name, json_);
      json_ += ':';
      const bool isOfPieces = rows.size() > 1 && array->IsNumeric() != 0;
      if (isOfPieces && addsUpOverPieces(name)) {
        appendJson(sumOf(arrays->GetArray(k), rows), json_);
      } else if ((name == "Centroid" || name == "Generator") && isPosition(arrays->GetArray(k))) {
        addPosition(name == "Centroid" ? centroidOf(arrays, rows)
                                       : Point(arrays->GetArray(k)->GetTuple3(rows[0])));
      } else {
        appendJson(array, rows[0], json_);
      }
    }
    json_ += "}}";
  }

  static double sumOf(vtkDataArray* array, const CellIds& rows) {
    double sum = 0;
    for (const vtkIdType row : rows) {
      sum += array != nullptr ? array->GetComponent(row, 0) : 0;
    }
    return sum;
  }

  static bool isPosition(vtkDataArray* array) {
    return array != nullptr && array->GetNumberOfComponents() == 3;
  }

  /// That of the whole cell. Pieces that do not carry it are weighed by mass or, with none, by
  /// area.
  static Point centroidOf(vtkFieldData* arrays, const CellIds& rows) {
    if (vtkDataArray* whole = arrays->GetArray("WholeCentroid");
        isPosition(whole) || rows.size() == 1) {
      return Point((isPosition(whole) ? whole : arrays->GetArray("Centroid"))->GetTuple3(rows[0]));
    }
    vtkDataArray* shares =
        arrays->GetArray(sumOf(arrays->GetArray("Mass"), rows) > 0 ? "Mass" : "Volume");
    Point sum = Point::Zero();
    for (const vtkIdType row : rows) {
      sum += sumOf(shares, {row}) * Point(arrays->GetArray("Centroid")->GetTuple3(row));
    }
    return sum / sumOf(shares, rows);
  }

  vtkDataSet* data_;
  Chart chart_;
  /// Each place once, so that pieces meet whether or not they share their points.
  std::vector<Vector<2>> places_;
  std::vector<int> placeOf_;
  vtkNew<vtkIdList> ids_;
  std::string json_ = R"({"type":"FeatureCollection","features":[)";
};

/// The cells of one dimension, by their SeedId or else one by one.
std::multimap<double, vtkIdType> cellsBySeed(vtkDataSet* data, int dimension) {
  vtkDataArray* ids = data->GetCellData()->GetArray("SeedId");
  std::multimap<double, vtkIdType> cells;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell) {
    if (dimensionOfType(data->GetCellType(cell)) != dimension) {
      throw InputError("The data has cells of several dimensions, which one layer of a map cannot "
                       "hold. Choose one kind with Extract Cells By Type.");
    }
    const double id = ids != nullptr ? ids->GetComponent(cell, 0) : std::nan("");
    if (cellCounts(data, cell)) {
      cells.emplace(std::isnan(id) ? 1e15 + static_cast<double>(cell) : id, cell);
    }
  }
  return cells;
}

} // namespace

std::string geoJsonOf(vtkDataSet* data, const CoordinateSystem& system,
                      const Execution& execution) {
  const int dimension = cellDimensionOf(data);
  if (dimension == 3) {
    throw InputError("GeoJSON holds a map in x and y, but these cells are 3D. Take a Slice first.");
  }
  Features features(data, system);
  for (vtkIdType point = 0; dimension == 0 && point < data->GetNumberOfPoints(); ++point) {
    execution.checkpoint();
    features.addPoint(point);
  }
  const auto cells =
      dimension > 0 ? cellsBySeed(data, dimension) : std::multimap<double, vtkIdType>();
  for (auto next = cells.begin(); next != cells.end();) {
    execution.checkpoint();
    if (dimension == 1) {
      features.addLine(next++->second);
      continue;
    }
    CellIds pieces;
    for (const auto end = cells.upper_bound(next->first); next != end; ++next) {
      pieces.push_back(next->second);
    }
    features.addRegion(pieces);
  }
  return features.finish();
}

} // namespace powercells
