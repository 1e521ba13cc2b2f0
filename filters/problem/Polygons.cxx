#include "problem/Polygons.h"

#include "data/Arrays.h"
#include "geometry/SimplexMesh.h"
#include "maps/Longitudes.h"

namespace powercells {
namespace {

/// By most of a few of its points, since a hole may touch the ring round it.
bool liesWithin(const Polyline& ring, const Polyline& outer) {
  int votes = 0;
  for (int sample = 0; sample < 3; ++sample) {
    const int at = sample * (count(ring) - 1) / 3;
    const Vector<2> place = (ring[at] + ring[at + 1]).head<2>() / 2;
    bool isInside = false;
    for (int k = 1; k < count(outer); ++k) {
      const Vector<2> a = outer[k - 1].head<2>() - place;
      const Vector<2> b = outer[k].head<2>() - place;
      isInside ^= (a.y() > 0) != (b.y() > 0) && (crossOf(a, b) > 0) == (b.y() > 0);
    }
    votes += isInside ? 1 : 0;
  }
  return votes >= 2;
}

class Centroid {
public:
  explicit Centroid(const Point& origin) : origin_(origin) {}

  void add(const Polyline& ring, bool isHole) {
    double area = 0;
    Point moment = Point::Zero();
    for (int k = 2; k < count(ring); ++k) {
      const double own = crossOf((ring[k - 1] - ring[0]).head<2>(), (ring[k] - ring[0]).head<2>());
      area += own;
      moment += own * ((ring[0] + ring[k - 1] + ring[k]) / 3 - origin_);
    }
    const double sign = (area < 0) == isHole ? 1 : -1;
    area_ += sign * area;
    moment_ += sign * moment;
  }

  /// One with no area is at its first corner.
  Point place() const { return area_ > 0 ? Point(origin_ + moment_ / area_) : origin_; }

private:
  Point origin_;
  double area_ = 0;
  Point moment_ = Point::Zero();
};

} // namespace

bool holdsPolygons(const Data& block) {
  if (cellCountOf(block) == 0 || typeOfCell(block, 0) != CellType::PolyLine) {
    return false;
  }
  const std::vector<Polyline> lines = linesOf(block);
  return count(lines) == cellCountOf(block) &&
         std::all_of(lines.begin(), lines.end(),
                     [](const Polyline& line) { return line.front() == line.back(); });
}

std::vector<MapFeature> featuresOf(const Data& block, bool isOneFeature, bool isInDegrees) {
  std::vector<Polyline> rings = linesOf(block);
  const Array* featureIds = numbersNamed(block.cellArrays, "_vtkPedigreeIds");
  std::vector<MapFeature> features;
  for (int k = 0, outer = 0; k < count(rings); ++k) {
    const bool isSameFeature =
        k > 0 && (isOneFeature || (featureIds != nullptr && k < featureIds->rows &&
                                   (*featureIds)(k) == (*featureIds)(k - 1)));
    if (isInDegrees) {
      unstitch(rings[k]);
      const double own = rings[k][0].x();
      const double shift =
          isSameFeature ? turnedTowards(features.back().rings[0][0].x(), own) - own : 0;
      std::for_each(rings[k].begin(), rings[k].end(), [&](Point& place) { place.x() += shift; });
    }
    const bool isHole = k > 0 && liesWithin(rings[k], rings[outer]);
    outer = isHole ? outer : k;
    if (!isHole && !isSameFeature) {
      features.push_back({k});
    }
    features.back().rings.push_back(rings[k]);
    features.back().areHoles.push_back(isHole);
  }
  return features;
}

Cloud centroidsOfPolygons(const Data& block, bool isOneFeature, bool isInDegrees) {
  std::vector<Point> places;
  std::vector<Id> firstRings;
  for (const auto& [firstRing, rings, areHoles] : featuresOf(block, isOneFeature, isInDegrees)) {
    Centroid centroid(rings[0][0]);
    for (int k = 0; k < count(rings); ++k) {
      centroid.add(rings[k], areHoles[k]);
    }
    places.push_back(centroid.place());
    firstRings.push_back(firstRing);
  }
  return cloudOf(arrayOf(std::move(places)), rowsOfCells(block, firstRings), block.fields);
}

} // namespace powercells
