#include "results/GeoJson.h"

#include "data/Arrays.h"
#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"
#include "maps/Chart.h"
#include "support/Error.h"
#include "support/Json.h"
#include "support/Text.h"

#include <algorithm>
#include <map>
#include <set>

namespace powercells {
namespace {

using CellIds = std::vector<Id>;

class Features {
public:
  Features(const Data& data, const CoordinateSystem& system, const Context& context)
      : data_(data), chart_(system, boundsOfPoints(data), context) {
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

  std::string finish() { return std::move(text_) + "\n]}\n"; }

  void addPoint(Id point) {
    open("Point");
    addNumbers(chart_.placeOf(places_[placeOf_[point]]));
    close(data_.pointArrays, {point});
  }

  void addLine(Id cell) {
    std::vector<Vector<2>> corners;
    for (const int corner : cornersOf(cell)) {
      corners.push_back(places_[corner]);
    }
    const std::vector<std::vector<Vector<2>>> lines = chart_.linesOf(corners);
    open(lines.size() == 1 ? "LineString" : "MultiLineString");
    const auto addPlaces = [&](const std::vector<Vector<2>>& line) {
      json_->list(line, [&](const Vector<2>& place) { addNumbers(place); });
    };
    lines.size() == 1 ? addPlaces(lines[0]) : json_->list(lines, addPlaces);
    close(data_.cellArrays, {cell});
  }

  void addRegion(const CellIds& pieces) {
    std::vector<Edge> edges;
    for (const Id piece : pieces) {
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
      json_->list(rings, [&](std::vector<int>& ring) {
        ring.push_back(ring[0]);
        json_->list(ring, [&](int corner) { addNumbers(places[corner]); });
      });
    };
    isOne ? addRings(polygons[0]) : json_->list(polygons, addRings);
    close(data_.cellArrays, distinctAmong(pieces));
  }

private:
  std::vector<int> cornersOf(Id cell) {
    pointsOfCell(data_, cell, ids_);
    std::vector<int> corners;
    for (const Id point : ids_) {
      corners.push_back(placeOf_.at(point));
    }
    return corners;
  }

  void addEdgesOf(Id cell, std::vector<Edge>& edges) {
    std::vector<int> corners = cornersOf(cell);
    if (const CellType type = typeOfCell(data_, cell); type == CellType::Pixel) {
      std::swap(corners[2], corners[3]);
    } else if (type != CellType::Polygon && type != CellType::Triangle && type != CellType::Quad) {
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
    const Array* centroids = numbersNamed(data_.cellArrays, "Centroid", 3);
    if (centroids == nullptr || centroids->rows <= cells.back()) {
      return cells;
    }
    std::set<std::array<double, 3>> seen;
    CellIds distinct;
    for (const Id cell : cells) {
      if (seen.insert({(*centroids)(cell, 0), (*centroids)(cell, 1), (*centroids)(cell, 2)})
              .second) {
        distinct.push_back(cell);
      }
    }
    return distinct;
  }

  template <typename Numbers>
  void addNumbers(const Numbers& numbers) {
    json_->list(numbers, [&](double number) { json_->add(number); });
  }

  void addPosition(Point position) {
    position.head<2>() =
        position.allFinite() ? chart_.placeOf(position.head<2>()) : position.head<2>();
    addNumbers(position);
  }

  void addValue(const Array& array, Id index) {
    if (array.isText()) {
      const std::string letters = textAt(array, index);
      letters.empty() ? void(json_->Null()) : json_->add(decoded(letters));
      return;
    }
    array.withNumbers([&](const auto* all) {
      using Value = std::decay_t<decltype(*all)>;
      if constexpr (std::is_floating_point_v<Value>) {
        json_->add(asItIsPrinted(all[index]));
      } else {
        std::is_signed_v<Value> ? json_->Int64(all[index]) : json_->Uint64(all[index]);
      }
    });
  }

  void open(const char* type) {
    json_.emplace().StartObject();
    json_->key("type").add("Feature");
    json_->key("geometry").StartObject();
    json_->key("type").add(type);
    json_->key("coordinates");
  }

  void close(const Arrays& arrays, const CellIds& rows) {
    json_->EndObject();
    json_->key("properties").StartObject();
    for (const Array& array : arrays) {
      const std::string& name = array.name;
      if (name == ghostArray || name == "WholeCentroid" || array.rows <= rows.back()) {
        continue;
      }
      json_->key(name.empty() ? text("Array", &array - arrays.data()) : decoded(name));
      if (rows.size() > 1 && !array.isText() &&
          std::count(arraysOfPieces.begin(), arraysOfPieces.end(), name) > 0) {
        json_->add(sumOf(&array, rows));
      } else if ((name == "Centroid" || name == "Generator") && !array.isText() &&
                 array.width == 3) {
        addPosition(name == "Centroid" ? centroidOf(arrays, rows) : pointAt(array, rows[0]));
      } else if (array.width == 1) {
        addValue(array, rows[0]);
      } else {
        std::vector<Id> indices(array.width);
        std::iota(indices.begin(), indices.end(), rows[0] * array.width);
        json_->list(indices, [&](Id index) { addValue(array, index); });
      }
    }
    json_->EndObject();
    json_->EndObject();
    text_ += (text_.back() == '[' ? "\n" : ",\n") + json_->written();
  }

  static double sumOf(const Array* array, const CellIds& rows) {
    double sum = 0;
    for (const Id row : rows) {
      sum += array != nullptr && row < array->rows ? (*array)(row) : 0;
    }
    return sum;
  }

  /// That of the whole cell. Pieces that do not carry it are weighed by mass or, with none, by
  /// area.
  static Point centroidOf(const Arrays& arrays, const CellIds& rows) {
    const Array& own = arrays.named("Centroid");
    if (const Array* whole = numbersNamed(arrays, "WholeCentroid", 3);
        whole != nullptr && rows[0] < whole->rows) {
      return pointAt(*whole, rows[0]);
    }
    if (rows.size() == 1) {
      return pointAt(own, rows[0]);
    }
    const Array* shares = arrays.find(sumOf(arrays.find("Mass"), rows) > 0 ? "Mass" : "Volume");
    Point sum = Point::Zero();
    for (const Id row : rows) {
      sum += sumOf(shares, {row}) * pointAt(own, row);
    }
    return sum / sumOf(shares, rows);
  }

  const Data& data_;
  Chart chart_;
  /// Each place once, so that pieces meet whether or not they share their points.
  std::vector<Vector<2>> places_;
  std::vector<int> placeOf_;
  std::vector<Id> ids_;
  /// The feature that is being written.
  std::optional<Json> json_;
  std::string text_ = R"({"type":"FeatureCollection","features":[)";
};

/// The cells of one dimension, by their SeedId or else one by one.
std::multimap<double, Id> cellsBySeed(const Data& data, int dimension) {
  const Array* ids = numbersNamed(data.cellArrays, "SeedId");
  const Mask mask(data);
  std::multimap<double, Id> cells;
  for (Id cell = 0; cell < cellCountOf(data); ++cell) {
    if (dimensionOfType(typeOfCell(data, cell)) != dimension) {
      throw InputError("The data has cells of several dimensions, which one layer of a map cannot "
                       "hold. Choose one kind with Extract Cells By Type.");
    }
    const double id = ids != nullptr && cell < ids->rows ? (*ids)(cell) : std::nan("");
    if (mask.counts(cell)) {
      cells.emplace(std::isnan(id) ? 1e15 + static_cast<double>(cell) : id, cell);
    }
  }
  return cells;
}

} // namespace

std::string geoJsonOf(const Data& data, const CoordinateSystem& system, const Context& context,
                      const Execution& execution) {
  const int dimension = cellDimensionOf(data);
  if (dimension == 3) {
    throw InputError("GeoJSON holds a map in x and y, but these cells are 3D. Take a Slice first.");
  }
  Features features(data, system, context);
  for (Id point = 0; dimension == 0 && point < pointCountOf(data); ++point) {
    execution.checkpoint();
    features.addPoint(point);
  }
  const auto cells = dimension > 0 ? cellsBySeed(data, dimension) : std::multimap<double, Id>();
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
