#include "adapters/input/DistanceInput.h"

#include "adapters/pipeline/CheckedPoints.h"
#include "medium/curved/CurvedMedium.h"
#include "support/Error.h"

#include <vtkDataSet.h>

#include <string_view>

namespace powercells {
namespace {

Graticule graticuleFor(const Box<2>& bounds, const Frame& frame, bool isGuessed) {
  if (!frame.localAxes().cwiseAbs().isIdentity(1e-9)) {
    throw InputError(
        "Geographic takes x and y for longitude and latitude, but the map is turned or does "
        "not lie in their plane. Turn it back with Transform, or set Geographic to No.");
  }
  const Box<3> world =
      Box<3>(frame.toWorld<2>(bounds.min())).extend(frame.toWorld<2>(bounds.max()));
  const char* remedy = "Give longitudes and latitudes in degrees, cut the map with the Domain Mode "
                       "Bounds, or set Geographic to No.";
  if (!isGuessed && std::max(-world.min().y(), world.max().y()) > 90 + slackOfDegrees) {
    throw InputError("Geographic is on, but y runs from ", world.min().y(), " to ", world.max().y(),
                     ", beyond the latitudes of 90 degrees. ", remedy);
  }
  if (!isGuessed && world.sizes().x() > 360 + slackOfDegrees) {
    throw InputError("Geographic is on, but x runs from ", world.min().x(), " to ", world.max().x(),
                     ", which is more than 360 degrees of longitude. ", remedy);
  }
  return {-frame.offset()[frame.column(1)], bounds.center().x()};
}

template <int D>
Metric metricFor(const Medium<D>& flat, const Request& request, const DataByRole& inputs,
                 const Frame& frame) {
  const Box<D> bounds = flat.boundsOfShape().value_or(flat.domain().bounds());
  const double p = request.distance.exponent;
  if (!request.distance.isGeographic) {
    if (const double size = bounds.diagonal().norm(); std::abs(p * std::log10(size)) > 90) {
      throw InputError("The domain is ", size,
                       " across, and its power by the Distance Exponent of ", p,
                       " is beyond the range of weights. Scale it towards 1 with Transform.");
    }
    return Metric(p);
  }
  if constexpr (D == 3) {
    throw InputError("Geographic does not go with a 3D problem. Give a flat map of longitudes and "
                     "latitudes, or set Geographic to No.");
  } else {
    for (vtkDataSet* points : {inputs.seeds.Get(), inputs.fixedSeeds.Get(), inputs.masses.Get()}) {
      if (points != nullptr && (points != inputs.seeds || inputs.seedsArePlaced)) {
        checkLatitudes(pointsOf(points, "the input"), points == inputs.masses  ? "point"
                                                      : points == inputs.seeds ? "seed"
                                                                               : "fixed seed");
      }
    }
    const bool isGuessed = inputs.points != nullptr && request.domain.mode == DomainMode::Input;
    return Metric(p, graticuleFor(bounds, frame, isGuessed));
  }
}

} // namespace

void checkDistance(const DistanceSettings& settings) {
  if (!(settings.exponent >= 1 && settings.exponent <= 8)) {
    throw InputError("Distance Exponent is ", settings.exponent, ". Give a number from 1 to 8.");
  }
  if (settings.tolerance != 0 && !(settings.tolerance >= 1e-12 && settings.tolerance <= 0.1)) {
    throw InputError("Curve Tolerance is ", settings.tolerance,
                     ". Give a number from 1e-12 to 0.1, or 0 for the usual one.");
  }
}

template <int D>
std::shared_ptr<const Medium<D>>
withDistance(std::shared_ptr<const Medium<D>> flat, double tolerance, const Request& request,
             const DataByRole& inputs, const Frame& frame, const Execution& execution) {
  if (!request.distance.isCurved()) {
    return flat;
  }
  const Metric metric = metricFor(*flat, request, inputs, frame);
  tolerance = tolerance > 0 ? tolerance : usualCurveTolerance(D);
  if (D == 3 && tolerance < 1e-9) {
    throw InputError("Curve Tolerance is ", tolerance,
                     ", for which a cell in 3D would not fit in memory. Give 1e-9 or more.");
  }
  return curvedMedium<D>(std::move(flat), {metric, tolerance, request.domain.keepsGeneratorsInside},
                         execution);
}

void checkLatitudes(const std::vector<Point>& places, const char* name) {
  for (int row = 0; row < count(places); ++row) {
    if (std::abs(places[row].y()) > 90 + slackOfDegrees) {
      throw InputError("The ", name, " in row ", row, " has the latitude ", places[row].y(),
                       ", which is beyond 90 degrees. Under Geographic, x is the longitude and y "
                       "the latitude: correct it, or swap the two.");
    }
  }
}

template std::shared_ptr<const Medium<2>> withDistance<2>(std::shared_ptr<const Medium<2>>, double,
                                                          const Request&, const DataByRole&,
                                                          const Frame&, const Execution&);
template std::shared_ptr<const Medium<3>> withDistance<3>(std::shared_ptr<const Medium<3>>, double,
                                                          const Request&, const DataByRole&,
                                                          const Frame&, const Execution&);

} // namespace powercells
