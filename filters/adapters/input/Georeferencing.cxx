#include "adapters/input/Georeferencing.h"

#include "adapters/input/EarlierResult.h"
#include "adapters/input/MovedPoints.h"
#include "adapters/input/values/ImageGeometry.h"
#include "adapters/maps/Longitudes.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/Gathering.h"
#include "support/Error.h"

#include <vtkIntArray.h>

namespace powercells {
namespace {

/// One input, as the points that were read from it or else as its own data.
class Layer {
public:
  Layer(Source& source, std::vector<vtkSmartPointer<vtkDataSet>*> clouds, const Ranks& ranks)
      : source_(source), clouds_(std::move(clouds)), ranks_(ranks) {
    system =
        CoordinateSystem::of(source, isCloud() ? (*clouds_[0])->GetFieldData() : nullptr, ranks);
    // GDAL takes any GeoJSON file for degrees.
    saysDegrees = system.isInDegrees();
    if (saysDegrees && !fitsInDegrees(bounds())) {
      system = {};
    }
  }

  const char* name() const { return source_.name; }

  Box<3> bounds() const {
    Box<3> own;
    for (vtkDataSet* block : dataSetsOf(data(), name())) {
      const Eigen::Matrix<double, 2, 3> ends(block->GetBounds());
      own.extend(Box<3>(ends.row(0), ends.row(1)));
    }
    return boundsOfAll(own, ranks_);
  }

  void move(const PointMover& mover) {
    const vtkSmartPointer<vtkDataObject> moved = withMovedPoints(data(), mover, name());
    for (vtkSmartPointer<vtkDataSet>* cloud : clouds_) {
      *cloud = vtkDataSet::SafeDownCast(moved);
    }
    movedData = moved;
    source_.data = isCloud() ? source_.data : moved.Get();
  }

  void transformTo(const CoordinateSystem& target) {
    const Reprojection reprojection(system, target, name());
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
    const std::vector<vtkDataSet*> blocks = dataSetsOf(data(), name());
    LongitudeSurvey survey;
    for (vtkDataSet* block : middle ? std::vector<vtkDataSet*>() : blocks) {
      for (const Polyline& line : linesOf(block)) {
        const Box<3> own = boundsOf(joined(line));
        survey.add(own.min().x(), own.max().x());
      }
      for (vtkIdType row = 0; isCloud() && row < block->GetNumberOfPoints(); ++row) {
        if (const double longitude = block->GetPoint(row)[0]; std::isfinite(longitude)) {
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
  /// What the source now points to, if it has been moved.
  vtkSmartPointer<vtkDataObject> movedData;

private:
  bool isCloud() const { return !clouds_.empty(); }
  vtkDataObject* data() const { return isCloud() ? clouds_[0]->Get() : source_.data; }

  Source& source_;
  /// Those of the inputs that are its points.
  std::vector<vtkSmartPointer<vtkDataSet>*> clouds_;
  const Ranks& ranks_;
};

/// Input comes first, and then Domain, if there is one.
std::vector<Layer> layersOf(Request& request, DataByRole& inputs, const Ranks& ranks) {
  std::vector<vtkSmartPointer<vtkDataSet>*> ofInput;
  for (vtkSmartPointer<vtkDataSet>* cloud : {&inputs.points, &inputs.masses, &inputs.seeds}) {
    if (inputs.points != nullptr && *cloud == inputs.points) {
      ofInput.push_back(cloud);
    }
  }
  std::vector<Layer> layers{Layer(request.input, ofInput, ranks)};
  if (request.domainInput.data != nullptr) {
    layers.push_back({request.domainInput, {}, ranks});
  }
  if (request.seedsInput.data != nullptr && inputs.seedsArePlaced) {
    layers.push_back({request.seedsInput, {&inputs.seeds}, ranks});
  }
  if (request.fixedSeedsInput.data != nullptr) {
    layers.push_back({request.fixedSeedsInput, {&inputs.fixedSeeds}, ranks});
  }
  return layers;
}

/// An input that names no system is taken to be in that of any other which is projected.
CoordinateSystem commonSystemOf(std::vector<Layer>& layers, const Request& request) {
  CoordinateSystem common = layers[0].system;
  if (!common.isKnown() && request.distance.isGeographic) {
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
      layer.transformTo(common);
    } else if (const Box<3> map = request.domain.mode == DomainMode::Bounds
                                      ? boxOf(request.domain.bounds.data())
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
  DomainSettings& domain = request.domain;
  std::optional<Box<3>> window;
  if (domain.mode == DomainMode::Bounds) {
    if (input.system.isInDegrees()) {
      domain.bounds[4] = domain.bounds[5] = 0;
    }
    window = boxOf(domain.bounds.data());
  }
  const auto middle = [&] { return window ? std::optional(window->center().x()) : std::nullopt; };
  for (int k = 1; k < count(layers); ++k) {
    // Seeds only lose their altitude here. They are turned when their cells are found.
    const bool isDomain = k == 1 && request.domainInput.data != nullptr;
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
  DistanceSettings& distance = request.distance;
  const bool isVolume = inputs.image && ImageGeometry(inputs.image->whole).flatAxis != 2;
  distance.isGeographic |= distance.isAutomatic && input.system.isInDegrees() && !isVolume;
  if (distance.isAutomatic && inputs.image && input.saysDegrees && !distance.isGeographic) {
    warnings.emplace_back(
        "The raster says that it is in degrees, but reaches beyond the globe or has "
        "layers, so it is taken as flat. Crop it, or set Geographic to No.");
  }
  inputs.coordinateSystem = commonSystemOf(layers, request);
  request.density.isGeographic = distance.isGeographic;
  if (distance.isGeographic && request.domain.isPeriodic()) {
    request.otherSettings.push_back({"Periodic is set beside Geographic", false,
                                     "set Geographic to No; the globe repeats by itself"});
    request.domain.periodic = {};
  }
  if (distance.isGeographic) {
    layOnGlobe(layers, request, inputs.image);
  }
  for (const Layer& layer : layers) {
    inputs.movedData.push_back(layer.movedData);
  }
}

SeedsOnMap placedOnTheMapOf(Source input, Source source, vtkDataSet* seeds, const Ranks& ranks) {
  SeedsOnMap placed{seeds, nullptr};
  std::vector<Layer> layers{{input, {}, ranks}, {source, {&placed.seeds}, ranks}};
  const CoordinateSystem& own = layers[0].system;
  if (!isAResult(seeds)) {
    if (commonSystemOf(layers, Request()).isInDegrees()) {
      addValue<vtkIntArray>(placed.seeds->GetFieldData(), "Geographic", 1);
    }
  } else if (own.isKnown() && layers[1].system.isKnown() &&
             own.definition != layers[1].system.definition) {
    placed.toSeeds = std::make_unique<Reprojection>(own, layers[1].system, input.name);
  }
  return placed;
}

} // namespace powercells
