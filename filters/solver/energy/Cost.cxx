#include "solver/energy/Cost.h"

#include "solver/energy/PlaceCost.h"

namespace powercells {
namespace {

double inflectionBetween(const std::function<Jet(double)>& f, double low, double high,
                         double firstCurvature) {
  while (high > (1 + 1e-7) * low) {
    const double middle = std::sqrt(low * high);
    (f(middle).curvature * firstCurvature > 0 ? low : high) = middle;
  }
  return low;
}

} // namespace

Cost Cost::powerLaw(double exponent) {
  const auto shape = [exponent](double m) {
    const double value = exponent == 0.5 ? std::sqrt(m) : std::pow(m, exponent);
    const double slope = exponent * value / m;
    return Jet{value, slope, (exponent - 1) * slope / m};
  };
  Cost cost(shape, exponent == 0 ? 1.0 : 0.0);
  cost.convex_.assign(exponent > 1 ? 1 : 0, {1e-200, infinity});
  return cost;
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
  cost.convex_ = own->convexStretches();
  return cost;
}

Cost Cost::only(Part part) const {
  Cost own = *this;
  own.part_ = part == Part::Concave && isConcave() ? Part::Whole : part;
  own.starts_.clear();
  for (const auto& stretch : convex_) {
    own.starts_.push_back(shape_(stretch.first));
  }
  return own;
}

Jet Cost::partOf(const std::function<Jet(double)>& whole, double m, const Jet* starts) const {
  const Jet f = m > 0 ? whole(m) : Jet();
  Jet convex;
  for (auto [low, high] : convex_) {
    if (m <= low) {
      break;
    }
    Jet first = starts != nullptr ? *starts++ : whole(low);
    Jet last = m < high ? f : whole(high);
    high = std::min(m, high);
    // At one place the cost may be convex on only a part of the stretch.
    if (starts == nullptr && first.curvature < 0 && last.curvature < 0) {
      continue;
    }
    if (starts == nullptr && first.curvature * last.curvature < 0) {
      const double turn = inflectionBetween(whole, low, high, first.curvature);
      (first.curvature < 0 ? low : high) = turn;
      (first.curvature < 0 ? first : last) = whole(turn);
    }
    convex =
        convex + Jet{last.value - first.value + last.slope * (m - high) - first.slope * (m - low),
                     last.slope - first.slope, m == high ? std::max(f.curvature, 0.0) : 0};
  }
  return part_ == Part::Convex ? convex : f + -convex;
}

Jet Cost::atPlace(double m, const Vector<3>& place) const {
  const auto whole = [&](double mass) { return byPlace_->at(place, mass); };
  return lambda_ * (part_ == Part::Whole ? whole(m) : partOf(whole, m, nullptr));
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
