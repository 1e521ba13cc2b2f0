#include "problem/CostInput.h"

#include "problem/FieldInput.h"
#include "solver/energy/Expression.h"

namespace powercells {
namespace {

template <int D>
Geography geographyOf(const Frame& frame, const OutputMedium<D>& medium,
                      const Execution& execution) {
  Geography geography;
  geography.toWorld.linear() =
      frame.localAxes() * Point(frame.unitOf(0), frame.unitOf(1), frame.unitOf(2)).asDiagonal();
  geography.toWorld.translation() = frame.axes() * frame.offset();
  if (medium.domain().isPeriodic() || medium.metric().isOnGlobe()) {
    geography.wrap = [domain = medium.domain(), metric = medium.metric()](const Vector<3>& place) {
      return inSpace(metric.wrap(domain.wrap(place.head<D>())));
    };
  }
  geography.typicalPlaces.clear();
  for (const Vector<D>& place : medium.sample(32, 0.5, Random(0), execution)) {
    geography.typicalPlaces.push_back(inSpace(place));
  }
  return geography;
}

} // namespace

template <int D>
Cost readCostShape(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const OutputMedium<D>& medium, Fingerprint& fingerprint,
                   const Execution& execution) {
  fingerprint.add(request.CostFunction);
  switch (request.CostFunction) {
  case CostFunctions::Surface:
    return Cost::powerLaw((medium.dimension() - 1.0) / medium.dimension());
  case CostFunctions::PowerLaw:
    fingerprint.add(request.Exponent);
    if (std::abs(request.Exponent * std::log10(medium.totalMass())) > 200) {
      throw InputError("The total mass is ", medium.totalMass(),
                       ", and its power by the `Exponent` of ", request.Exponent,
                       " is beyond the range of weights. Scale the density towards 1.");
    }
    return Cost::powerLaw(request.Exponent);
  case CostFunctions::Entropy:
    return Cost::entropy();
  case CostFunctions::Fixed:
    return Cost::powerLaw(0);
  case CostFunctions::None:
    return {};
  case CostFunctions::Expression:
    break;
  }
  fingerprint.addText(request.CostExpression);
  const Expression formula(request.CostExpression);
  Geography geography;
  if (formula.dependsOnPlace()) {
    geography = geographyOf(frame, medium, execution);
    for (const double entry : geography.toWorld.matrix().reshaped()) {
      fingerprint.add(entry);
    }
  }
  if (formula.usesSite() && request.site.namesAnArray()) {
    geography.sites = readPrices(inputs, request.SiteArray.name, fingerprint, execution);
    if (geography.sites == nullptr) {
      geography.sites = readField(request.input, inputs, request.site, fingerprint, execution);
    }
  }
  return Cost::expression(request.CostExpression, medium.totalMass(), std::move(geography));
}

double sizePowerFor(const Request& request, int dimension) {
  if (!request.ValuesAreSizes || request.prescribesMasses) {
    return request.ValuesAreSizes ? dimension : 0;
  }
  const CostFunctions cost = request.CostFunction;
  const double exponent = cost == CostFunctions::Surface    ? (dimension - 1.0) / dimension
                          : cost == CostFunctions::PowerLaw ? request.Exponent
                                                            : 0;
  if (cost == CostFunctions::Entropy || cost == CostFunctions::Expression || exponent > 0.9) {
    throw InputError("`ValuesAreSizes` does not go with this `CostFunction`, under which the "
                     "density does not settle the cells' sizes. Choose None.");
  }
  return dimension + request.DistanceExponent / (1 - exponent);
}

POWERCELLS_INSTANTIATE(readCostShape);

} // namespace powercells
