#include "adapters/input/CostInput.h"

#include "adapters/input/FieldInput.h"
#include "solver/energy/Expression.h"

namespace powercells {
namespace {

template <int D>
Geography geographyOf(const Frame& frame, const Medium<D>& medium, const Execution& execution) {
  Geography geography;
  geography.toWorld.linear() = frame.localAxes();
  geography.toWorld.translation() = frame.axes() * frame.offset();
  if (medium.domain().isPeriodic() || medium.metric().isOnGlobe()) {
    geography.wrap = [domain = medium.domain(), metric = medium.metric()](const Vector<3>& place) {
      return inSpace(metric.wrap(domain.wrap(place.head<D>())));
    };
  }
  geography.typicalPlaces.clear();
  for (const Vector<D>& place : medium.draw(32, 0.5, Random(0), execution)) {
    geography.typicalPlaces.push_back(inSpace(place));
  }
  return geography;
}

} // namespace

template <int D>
Cost readCostShape(const Request& request, const DataByRole& inputs, const Frame& frame,
                   const Medium<D>& medium, Fingerprint& fingerprint, const Execution& execution) {
  const CostSettings& settings = request.cost;
  fingerprint.add(settings.function);
  switch (settings.function) {
  case CostFunction::Surface:
    return Cost::powerLaw((medium.dimension() - 1.0) / medium.dimension());
  case CostFunction::PowerLaw:
    fingerprint.add(settings.exponent);
    return Cost::powerLaw(settings.exponent);
  case CostFunction::Entropy:
    return Cost::entropy();
  case CostFunction::Fixed:
    return Cost::powerLaw(0);
  case CostFunction::None:
    return {};
  case CostFunction::Expression:
    break;
  }
  fingerprint.addText(settings.expression);
  const Expression formula(settings.expression);
  Geography geography;
  if (formula.dependsOnPlace()) {
    geography = geographyOf(frame, medium, execution);
    for (const double entry : geography.toWorld.matrix().reshaped()) {
      fingerprint.add(entry);
    }
  }
  if (formula.usesSite() && settings.site.namesAnArray()) {
    geography.sites = readField(request.input, inputs, settings.site, fingerprint, execution);
  }
  return Cost::expression(settings.expression, medium.totalMass(), std::move(geography));
}

template Cost readCostShape(const Request&, const DataByRole&, const Frame&, const Medium<2>&,
                            Fingerprint&, const Execution&);
template Cost readCostShape(const Request&, const DataByRole&, const Frame&, const Medium<3>&,
                            Fingerprint&, const Execution&);

} // namespace powercells
