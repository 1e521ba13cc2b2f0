#include "solver/energy/Cost.h"

#include "solver/energy/PlaceCost.h"

namespace powercells {

Cost Cost::powerLaw(double exponent) {
  const auto shape = [exponent](double m) {
    const double value = exponent == 0.5 ? std::sqrt(m) : std::pow(m, exponent);
    const double slope = exponent * value / m;
    return Jet{value, slope, (exponent - 1) * slope / m};
  };
  return {shape, exponent == 0 ? 1.0 : 0.0};
}

Cost Cost::entropy() {
  const auto shape = [](double m) {
    const double logarithm = std::log(m);
    return Jet{-m * logarithm, -logarithm - 1, -1 / m};
  };
  return {shape, 0};
}

Cost Cost::expression(const std::string& formula, double totalMass, Geography geography) {
  const auto own = std::make_shared<const PlaceCost>(formula, totalMass, std::move(geography));
  Cost cost([own](double m) { return own->typical(m); }, own->typicalAtZero());
  cost.byPlace_ = own->dependsOnPlace() ? own : nullptr;
  return cost;
}

Jet Cost::atPlace(double m, const Vector<3>& place) const {
  return lambda_ * byPlace_->at(place, m);
}

double Cost::atZeroAtPlace(const Vector<3>& place) const {
  return lambda_ * byPlace_->atZero(place);
}

Cost Cost::withLambda(double lambda) const {
  Cost scaled = *this;
  scaled.lambda_ = shape_ ? lambda : 0;
  return scaled;
}

} // namespace powercells
