#include "problem/DistanceInput.h"

#include "data/Cells.h"
#include "medium/balls/BallMedium.h"
#include "medium/curved/CurvedMedium.h"
#include "problem/FrictionInput.h"
#include "support/Error.h"

#include <string_view>

namespace powercells {
namespace {

void checkLatitudes(const std::vector<Point>& places, const char* name) {
  for (int row = 0; row < count(places); ++row) {
    if (std::abs(places[row].y()) > 90 + slackOfDegrees) {
      throw InputError("The ", name, " in row ", row, " has the latitude ", places[row].y(),
                       ", which is beyond 90 degrees. Under `Geographic`, x is the longitude and y "
                       "the latitude: correct it, or swap the two.");
    }
  }
}

Graticule graticuleFor(const Box<2>& bounds, const Frame& frame, bool isGuessed) {
  if (!frame.localAxes().cwiseAbs().isIdentity(1e-9)) {
    throw InputError(
        "`Geographic` takes x and y for longitude and latitude, but the map is turned or does not "
        "lie in their plane. Turn it back with Transform, or set `Geographic` to No.");
  }
  const Box<3> world =
      Box<3>(frame.toWorld<2>(bounds.min())).extend(frame.toWorld<2>(bounds.max()));
  const char* remedy = "Give longitudes and latitudes in degrees, cut the map with the "
                       "`DomainMode` Bounds, or set `Geographic` to No.";
  if (!isGuessed && std::max(-world.min().y(), world.max().y()) > 90 + slackOfDegrees) {
    throw InputError("`Geographic` is on, but y runs from ", world.min().y(), " to ",
                     world.max().y(), ", beyond the latitudes of 90 degrees. ", remedy);
  }
  if (!isGuessed && world.sizes().x() > 360 + slackOfDegrees) {
    throw InputError("`Geographic` is on, but x runs from ", world.min().x(), " to ",
                     world.max().x(), ", which is more than 360 degrees of longitude. ", remedy);
  }
  return {-frame.offset()[frame.column(1)], bounds.center().x()};
}

template <int D>
Metric metricFor(const OutputMedium<D>& flat, const Request& request, const DataByRole& inputs,
                 const Frame& frame) {
  const Box<D> bounds = flat.boundsOfShape().value_or(flat.domain().bounds());
  const double p = request.DistanceExponent;
  // A ball ends where the power is 0, since its radius is within the weight.
  const double reach = request.hasReach() ? request.Reach : HUGE_VAL;
  if (request.Reach > 0 && std::abs(p * std::log10(reach)) > 90) {
    throw InputError("`Reach` is ", reach, ", and its power by the `DistanceExponent` of ", p,
                     " is beyond the range of weights. For no reach, give 0.");
  }
  if (!request.isGeographic) {
    if (const double size = bounds.diagonal().norm(); std::abs(p * std::log10(size)) > 90) {
      throw InputError("The domain is ", size,
                       " across, and its power by the `DistanceExponent` of ", p,
                       " is beyond the range of weights. Scale it towards 1 with Transform.");
    }
    return Metric(p, std::nullopt, reach);
  }
  if constexpr (D == 3) {
    throw std::logic_error("The globe is 2D");
  } else {
    for (const auto& [points, name] : {std::pair(inputs.masses, "point"),
                                       {inputs.seedsArePlaced ? inputs.seeds : nullptr, "seed"},
                                       {inputs.fixedSeeds, "fixed seed"},
                                       {inputs.candidates, "candidate"}}) {
      if (points != nullptr) {
        checkLatitudes(pointsOf(*points, "the input"), name);
      }
    }
    const bool isGuessed = inputs.points != nullptr && request.DomainMode == DomainModes::Input;
    return Metric(p, graticuleFor(bounds, frame, isGuessed), reach);
  }
}

} // namespace

template <int D>
std::shared_ptr<const OutputMedium<D>>
withDistance(std::shared_ptr<const OutputMedium<D>> flat, double tolerance, const Request& request,
             const DataByRole& inputs, const Frame& frame, Warnings& warnings,
             const Execution& execution) {
  if (!request.isCurved()) {
    return flat;
  }
  const Metric metric = metricFor(*flat, request, inputs, frame);
  if constexpr (D == 2) {
    if (request.frictionInput.isGiven()) {
      return withFriction(std::move(flat), metric, request, inputs, frame, warnings, execution);
    }
  } else if (metric.hasReach()) {
    return ballMedium(std::move(flat), metric);
  }
  tolerance = tolerance > 0 ? tolerance : usualCurveTolerance(D);
  if (D == 3 && tolerance < 1e-9) {
    throw InputError("`CurveTolerance` is ", tolerance,
                     ", for which a cell in 3D would not fit in memory. Give 1e-9 or more.");
  }
  return curvedMedium<D>(std::move(flat), {metric, tolerance, request.keepsGeneratorsInside},
                         execution);
}

POWERCELLS_INSTANTIATE(withDistance);

} // namespace powercells
