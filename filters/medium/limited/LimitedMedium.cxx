#include "medium/limited/LimitedMedium.h"

#include "solver/transport/LimitedFinder.h"

namespace powercells {

template <int D>
MediumTraits LimitedMedium<D>::traits() const {
  MediumTraits traits = inner().traits();
  // Neither the walls nor the faces alone tell how cells at their limits respond.
  traits.isDearToMeasure = traits.isCheapToMeasure = traits.isEvenBox = traits.hasHessian = false;
  return traits;
}

template <int D>
std::unique_ptr<CellFinder<D>> LimitedMedium<D>::newFinder() const {
  return std::make_unique<LimitedFinder<D>>(inner(), limits_);
}

template <int D>
std::vector<Vector<D>> LimitedMedium<D>::sample(int pointCount, double exponent,
                                                const Random& random,
                                                const Execution& execution) const {
  const auto misplacedWith = [&](double power) {
    double crowded = 0;
    for (const DensityLevel& level : this->levels()) {
      crowded += level.volume * std::pow(level.density, power);
    }
    double misplaced = 0;
    for (const auto& [density, volume] : this->levels()) {
      const double cells = pointCount * volume * std::pow(density, power) / crowded;
      misplaced += std::max(
          {density * volume - cells * limits_.most, cells * limits_.least - density * volume, 0.0});
    }
    return misplaced / this->totalMass();
  };
  const bool isLimited = limits_.least > 0 || limits_.most < infinity;
  while (isLimited && exponent < 1 && misplacedWith(exponent) > 0.1) {
    exponent = std::min(exponent + 0.02, 1.0);
  }
  return inner().sample(pointCount, exponent, random, execution);
}

template <int D>
Tessellation<D> LimitedMedium<D>::tessellate(State<D> state, const TessellationOptions& options,
                                             const Execution& execution) const {
  LimitedFinder<D>(inner(), limits_).chargePrices(state, execution);
  return inner().tessellate(std::move(state), options, execution);
}

template <int D>
void LimitedMedium<D>::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  inner().addTo(fingerprint, execution);
  fingerprint.add(limits_.least, limits_.most);
  fingerprint.addEach(
      count(limits_.capacities), [&](Fingerprint& item, int k) { item.add(limits_.capacities[k]); },
      execution);
}

template class LimitedMedium<2>;
template class LimitedMedium<3>;

} // namespace powercells
