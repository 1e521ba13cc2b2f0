#include "problem/PolygonMesh.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"
#include "maps/Areas.h"
#include "problem/Polygons.h"
#include "shape/mending/Enclosure.h"
#include "support/Error.h"
#include "tables/TextFields.h"

#include <set>

namespace powercells {
namespace {

using Tiles = std::vector<Facet<3>>;

/// Rings that cross themselves, as those of a simplified map do, are mended.
Tiles trianglesOf(const MapFeature& feature, const Execution& execution) {
  Soup<2> soup;
  for (int ring = 0; ring < count(feature.rings); ++ring) {
    for (const Point& place : feature.rings[ring]) {
      if (&place != feature.rings[ring].data()) {
        soup.add({count(soup.points) - 1, count(soup.points)}, ring);
      }
      soup.points.emplace_back(place.head<2>());
    }
  }
  soup.renumber(mergeEqualPoints(soup.points));
  const Facets<2> boundary = Enclosure<2>::of(std::move(soup), 0, execution).boundary;
  Tiles tiles;
  for (const Triangle& corners : PlanarRegion(boundary.simplices, boundary.points, 0).triangles()) {
    Facet<3>& tile = tiles.emplace_back();
    for (int k = 0; k < 3; ++k) {
      tile[k] << boundary.points[corners[k]], feature.rings[0][0].z();
    }
    tiles.resize(
        tiles.size() -
        (crossOf((tile[1] - tile[0]).head<2>(), (tile[2] - tile[0]).head<2>()) != 0 ? 0 : 1));
  }
  return tiles;
}

/// A polygon that has collapsed keeps its people on a speck. Within another polygon that is there
/// twice, so that its sides cancel and make no hole.
Tiles speckAt(const Point& place, const std::vector<Tiles>& others, double size) {
  const Facet<3> speck{place + size * Point(0.31, 0.17, 0), place + size * Point(0.93, 0.29, 0),
                       place + size * Point(0.43, 0.87, 0)};
  const auto holdsIt = [middle = centreOf<3, 3>(speck)](const Facet<3>& tile) {
    const auto isLeftOf = [&](int k) {
      return crossOf((tile[(k + 1) % 3] - tile[k]).head<2>(), (middle - tile[k]).head<2>()) > 0;
    };
    return isLeftOf(0) && isLeftOf(1) && isLeftOf(2);
  };
  const bool isWithin = std::any_of(others.begin(), others.end(), [&](const Tiles& tiles) {
    return std::any_of(tiles.begin(), tiles.end(), holdsIt);
  });
  return Tiles(isWithin ? 2 : 1, speck);
}

/// GDAL's reader gives large integers as text.
Array numbersOfAttribute(const Array& attribute, Id firstFeature) {
  if (!attribute.isText()) {
    return attribute;
  }
  const ColumnNumbers numbers = numbersIn(attribute, '.');
  if (!numbers.values) {
    throw InputError("The attribute \"", attribute.name, "\" of polygon ",
                     firstFeature + numbers.badRow, " is \"", textAt(attribute, numbers.badRow),
                     "\", which is no number. Correct it, or choose another.");
  }
  return *numbers.values;
}

/// Of one block's features, whose triangles follow each other.
Data meshOf(const Data& block, const std::vector<Id>& firstRings, const Tiles* tiles,
            Id firstFeature, const Request& request) {
  std::vector<Point> points;
  std::vector<Id> features;
  std::vector<double> shares;
  CellList cells;
  for (int k = 0; k < count(firstRings); ++k) {
    for (const Facet<3>& tile : tiles[k]) {
      cells.add(CellType::Triangle, {count(points), count(points) + 1, count(points) + 2});
      points.insert(points.end(), tile.begin(), tile.end());
      features.push_back(k);
      shares.push_back(request.isGeographic ? areaOnGlobe(tile) : measureOf<3, 3>(tile));
    }
    auto own = Eigen::VectorXd::Map(shares.data(), count(shares)).tail(count(tiles[k]));
    own /= own.sum();
  }
  Data mesh = cells.meshOn(arrayOf(std::move(points)));
  mesh.fields = block.fields;
  std::set<std::string> wanted(request.MeanArrays.begin(), request.MeanArrays.end());
  wanted.insert({request.density.array.name, request.site.array.name});
  for (const Array& attribute : rowsOfCells(block, firstRings)) {
    if (wanted.count(attribute.name) == 0) {
      continue;
    }
    const Array values = rowsOf({numbersOfAttribute(attribute, firstFeature)}, features)[0];
    if (request.density.areTotals && attribute.name == request.density.array.name) {
      double* totals = addArray<double>(mesh.cellArrays, attribute.name, values.rows);
      for (Id row = 0; row < values.rows; ++row) {
        totals[row] = shares[row] * values(row);
      }
    } else {
      mesh.cellArrays.emplace_back(values).role = Array::Role::None;
    }
  }
  return mesh;
}

} // namespace

bool hasValuesOnPolygons(const Request& request, const Ranks& ranks) {
  const bool takesMeans = request.isShaped() && !request.MeanArrays.empty();
  if (request.PointsAreDensity || !(request.density.namesAnArray() || takesMeans)) {
    return false;
  }
  std::array<double, 2> counts{};
  for (const auto& block : request.input.blocks) {
    if (block->kind != Data::Kind::Mesh || pointCountOf(*block) > 0) {
      ++counts[block->kind == Data::Kind::Mesh && holdsPolygons(*block) ? 0 : 1];
    }
  }
  ranks.sum(counts);
  return counts[0] > 0 && counts[1] == 0;
}

void triangulatePolygons(Request& request, Warnings& warnings, const Execution& execution) {
  Source& input = request.input;
  const std::vector<const Data*> blocks = dataSetsOf(input);
  if (const double empty = execution.ranks().sumOf(input.emptyFeatureCount); empty > 0) {
    warnings.push_back(
        text(empty, empty == 1 ? " feature has" : " features have",
             " no geometry, so any value there is left out. Add it to a neighbour."));
  }
  std::vector<MapFeature> features;
  std::vector<std::vector<Id>> firstRings(blocks.size());
  Box<3> bounds;
  for (int k = 0; k < count(blocks); ++k) {
    for (const Point& place : pointsOf(*blocks[k], "the input")) {
      bounds.extend(place);
    }
    for (MapFeature& feature : featuresOf(*blocks[k], input.blocksAreFeatures, false)) {
      firstRings[k].push_back(feature.firstRing);
      features.push_back(std::move(feature));
    }
  }
  std::vector<Tiles> tiles(features.size());
  const Execution alone = execution.alone();
  execution.forEach(count(features), 16,
                    [&](int k) { tiles[k] = trianglesOf(features[k], alone); });
  for (int k = 0; k < count(features); ++k) {
    if (tiles[k].empty()) {
      tiles[k] = speckAt(features[k].rings[0][0], tiles, 1e-5 * bounds.diagonal().norm());
    }
  }
  std::vector<std::shared_ptr<const Data>> meshes;
  for (int k = 0, first = 0; k < count(blocks); first += count(firstRings[k++])) {
    meshes.push_back(
        std::make_shared<Data>(meshOf(*blocks[k], firstRings[k], &tiles[first], first, request)));
  }
  input.blocks = std::move(meshes);
  input.blocksAreFeatures = true;
}

} // namespace powercells
