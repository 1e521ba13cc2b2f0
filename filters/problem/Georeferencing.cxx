#include "problem/Georeferencing.h"

#include "data/Arrays.h"
#include "data/BoundingBoxes.h"
#include "data/Gathering.h"
#include "data/Lines.h"
#include "maps/Longitudes.h"
#include "problem/EarlierResult.h"
#include "problem/values/ImageGeometry.h"
#include "support/Error.h"

namespace powercells {
namespace {

struct PointMover {
  std::function<Point(const Point&)> point;
  /// For data that is only lines, which may get more points, and lose the arrays of those.
  std::function<Polyline(const Polyline&)> line;

  Cloud moved(const Data& block, const char* name) const {
    std::vector<Point> places = pointsOf(block, name);
    if (cellDimensionOf(block) != 1) {
      std::transform(places.begin(), places.end(), places.begin(), point);
      auto copy = std::make_shared<Data>(block);
      copy->points = arrayOf(std::move(places));
      copy->kind = block.kind == Data::Kind::Mesh ? block.kind : Data::Kind::StructuredGrid;
      return copy;
    }
    places.clear();
    CellList cells;
    for (const Polyline& given : linesOf(block)) {
      const Polyline own = line(given);
      std::vector<Id> ids(own.size());
      std::iota(ids.begin(), ids.end(), places.size());
      cells.add(CellType::PolyLine, ids);
      places.insert(places.end(), own.begin(), own.end());
    }
    auto lines = std::make_shared<Data>(cells.meshOn(arrayOf(std::move(places))));
    lines->cellArrays = cellCountOf(*lines) == cellCountOf(block) ? block.cellArrays : Arrays();
    return lines;
  }
};

/// One input, as the points that were read from it or else as its own data.
class Layer {
public:
  Layer(Source& source, std::vector<Cloud*> clouds, const Ranks& ranks)
      : source_(source), clouds_(std::move(clouds)), ranks_(ranks) {
    system = CoordinateSystem::of(source, isCloud() ? (*clouds_[0])->fields : Arrays(), ranks);
    // GDAL takes any GeoJSON file for degrees.
    saysDegrees = system.isInDegrees();
    if (saysDegrees && !fitsInDegrees(bounds())) {
      system = {};
    }
  }

  const char* name() const { return source_.name; }

  Box<3> bounds() const {
    Box<3> own;
    for (const Data* block : blocks()) {
      own.extend(boundsOfPoints(*block));
    }
    return boundsOfAll(own, ranks_);
  }

  void move(const PointMover& mover) {
    std::vector<Cloud> moved;
    for (const Data* block : blocks()) {
      moved.push_back(mover.moved(*block, name()));
    }
    for (Cloud* cloud : clouds_) {
      *cloud = moved[0];
    }
    if (!isCloud()) {
      source_.blocks.assign(moved.begin(), moved.end());
    }
  }

  void transformTo(const CoordinateSystem& target, const Context& context) {
    const Reprojection reprojection(system, target, name(), context);
    const auto along = [&](const Polyline& line) {
      Polyline curve;
      for (int k = 1; k < count(line); ++k) {
        const Polyline part = reprojection.curveBetween(line[k - 1], line[k], 1e-3);
        curve.insert(curve.end(), part.begin(), part.end());
      }
      curve.push_back(reprojection(line.back()));
      return curve;
    };
    move({std::cref(reprojection), along});
    system = target;
  }

  /// Drops the altitudes of a map, and turns its points and lines towards a longitude, or else
  /// towards each other.
  void layOnGlobe(std::optional<double> middle) {
    const auto joined = [](Polyline line) {
      if (line.front() == line.back()) {
        unstitch(line);
      }
      return line;
    };
    LongitudeSurvey survey;
    for (const Data* block : middle ? std::vector<const Data*>() : blocks()) {
      for (const Polyline& line : linesOf(*block)) {
        const Box<3> own = boundsOf(joined(line));
        survey.add(own.min().x(), own.max().x());
      }
      for (Id row = 0; isCloud() && row < pointCountOf(*block); ++row) {
        if (const double longitude = pointOf(*block, row).x(); std::isfinite(longitude)) {
          survey.add(longitude, longitude);
        }
      }
    }
    middle = middle ? middle : survey.betterMiddle(ranks_);
    const auto placed = [&](Point place, double anchor) {
      place.x() += middle ? turnedTowards(*middle, anchor) - anchor : 0;
      place.z() = system.isKnown() ? 0 : place.z();
      return place;
    };
    // The cells of a mesh must stay whole.
    const double centre = bounds().center().x();
    move({[&](const Point& place) { return placed(place, isCloud() ? place.x() : centre); },
          [&](const Polyline& given) {
            Polyline line = joined(given);
            const double anchor = boundsOf(line).center().x();
            for (Point& place : line) {
              place = placed(place, anchor);
            }
            return line;
          }});
  }

  CoordinateSystem system;
  bool saysDegrees;

private:
  bool isCloud() const { return !clouds_.empty(); }
  std::vector<const Data*> blocks() const {
    return isCloud() ? std::vector<const Data*>{clouds_[0]->get()} : dataSetsOf(source_);
  }

  Source& source_;
  /// Those of the inputs that are its points.
  std::vector<Cloud*> clouds_;
  const Ranks& ranks_;
};

/// Input comes first, and then Domain, if there is one.
std::vector<Layer> layersOf(Request& request, DataByRole& inputs, const Ranks& ranks) {
  std::vector<Cloud*> ofInput;
  for (Cloud* cloud : {&inputs.points, &inputs.masses, &inputs.seeds}) {
    if (inputs.points != nullptr && *cloud == inputs.points) {
      ofInput.push_back(cloud);
    }
  }
  std::vector<Layer> layers{Layer(request.input, ofInput, ranks)};
  if (request.domainInput.isGiven()) {
    layers.push_back({request.domainInput, {}, ranks});
  }
  if (request.seedsInput.isGiven() && inputs.seedsArePlaced) {
    layers.push_back({request.seedsInput, {&inputs.seeds}, ranks});
  }
  if (request.fixedSeedsInput.isGiven()) {
    layers.push_back({request.fixedSeedsInput, {&inputs.fixedSeeds}, ranks});
  }
  if (request.candidatesInput.isGiven()) {
    layers.push_back({request.candidatesInput, {&inputs.candidates}, ranks});
  }
  return layers;
}

/// An input that names no system is taken to be in that of any other which is projected.
CoordinateSystem commonSystemOf(std::vector<Layer>& layers, const Request& request) {
  CoordinateSystem common = layers[0].system;
  if (!common.isKnown() && request.isGeographic) {
    common = CoordinateSystem::degrees();
  }
  for (const Layer& layer : layers) {
    common = common.isKnown() || layer.system.isInDegrees() ? common : layer.system;
  }
  for (Layer& layer : layers) {
    if (!layer.system.isKnown() || layer.system.definition == common.definition) {
      continue;
    }
    if (common.isKnown()) {
      layer.transformTo(common, request.context);
    } else if (const Box<3> map = request.DomainMode == DomainModes::Bounds
                                      ? boxOf(request.Bounds.data())
                                      : layers[0].bounds();
               !fitsInDegrees(map)) {
      throw InputError(layer.name(), " is in degrees of longitude and latitude, but the map spans ",
                       textOf(map),
                       " and names no coordinate system to transform them into. Give "
                       "both in the same units, as columns x and y, or use a map that names its "
                       "system, such as a GeoTIFF.");
    }
  }
  return common;
}

void layOnGlobe(std::vector<Layer>& layers, Request& request, std::optional<ImagePieces>& image) {
  Layer& input = layers[0];
  std::optional<Box<3>> window;
  if (request.DomainMode == DomainModes::Bounds) {
    if (input.system.isInDegrees()) {
      request.Bounds[4] = request.Bounds[5] = 0;
    }
    window = boxOf(request.Bounds.data());
  }
  const auto middle = [&] { return window ? std::optional(window->center().x()) : std::nullopt; };
  for (int k = 1; k < count(layers); ++k) {
    // Seeds only lose their altitude here. They are turned when their cells are found.
    const bool isDomain = k == 1 && request.domainInput.isGiven();
    if (isDomain || layers[k].system.isKnown()) {
      layers[k].layOnGlobe(middle());
    }
    window = isDomain && !window ? layers[k].bounds() : window;
  }
  if (!image) {
    input.layOnGlobe(middle());
  } else if (window) {
    image->turnTowards(window->min().x(), window->max().x());
  }
}

} // namespace

void georeference(Request& request, DataByRole& inputs, Warnings& warnings, const Ranks& ranks) {
  std::vector<Layer> layers = layersOf(request, inputs, ranks);
  Layer& input = layers[0];
  const bool isAutomatic = request.Geographic == GeographicModes::Automatic;
  const bool isVolume = inputs.image && ImageGeometry(inputs.image->whole).flatAxis != 2;
  request.isGeographic |= isAutomatic && input.system.isInDegrees() && !isVolume;
  if (isAutomatic && inputs.image && input.saysDegrees && !request.isGeographic) {
    warnings.emplace_back(
        "The raster says that it is in degrees, but reaches beyond the globe or has layers, so it "
        "is taken as flat. Crop it, or set `Geographic` to No.");
  }
  inputs.coordinateSystem = commonSystemOf(layers, request);
  request.density.isGeographic = request.isGeographic;
  if (request.isGeographic && request.isPeriodic()) {
    request.otherSettings.push_back({"`Periodic` is set beside `Geographic`", false,
                                     "set `Geographic` to No; the globe repeats by itself"});
    request.Periodic = {};
  }
  if (request.isGeographic) {
    layOnGlobe(layers, request, inputs.image);
  }
}

SeedsOnMap placedOnTheMapOf(Source input, Source source, const Cloud& seeds, const Context& context,
                            const Ranks& ranks) {
  SeedsOnMap placed{seeds, std::nullopt};
  std::vector<Layer> layers{{input, {}, ranks}, {source, {&placed.seeds}, ranks}};
  const CoordinateSystem& own = layers[0].system;
  if (!isAResult(*seeds)) {
    if (commonSystemOf(layers, Request({}, DiagramOptions(), context)).isInDegrees()) {
      addValue<int>(placed.seeds->fields, "Geographic", 1);
    }
  } else if (own.isKnown() && layers[1].system.isKnown() &&
             own.definition != layers[1].system.definition) {
    placed.toSeeds.emplace(own, layers[1].system, input.name, context);
  }
  return placed;
}

} // namespace powercells
