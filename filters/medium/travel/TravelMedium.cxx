#include "medium/travel/TravelMedium.h"

#include "density/Rejection.h"
#include "medium/ForwardingMedium.h"
#include "medium/travel/TravelSwaps.h"
#include "medium/travel/TravelTessellation.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// A step alone does not tell its time, so this takes the usual friction for its guesses.
class TravelDistance final : public MetricDistance<2> {
public:
  TravelDistance(const Metric& metric, double friction)
      : MetricDistance<2>(metric), friction_(friction), factor_(metric.costOf(friction)) {}

  double costOf(const Vector<2>& step) const override {
    return factor_ * MetricDistance<2>::costOf(step);
  }
  Vector<2> gradientOf(const Vector<2>& step) const override {
    return factor_ * MetricDistance<2>::gradientOf(step);
  }
  double costOfLength(double length) const override {
    return factor_ * MetricDistance<2>::costOfLength(length);
  }
  double riseOf(const Vector<2>& step, const Vector<2>& move) const override {
    return costOf(step - move) - costOf(step);
  }
  double leastStiffness() const override { return 0; }
  Vector<3> spotOf(const Vector<2>& place) const override {
    return friction_ * MetricDistance<2>::spotOf(place);
  }
  Vector<2> placeOf(const Vector<3>& spot) const override {
    return MetricDistance<2>::placeOf(spot / friction_);
  }

private:
  double friction_;
  double factor_;
};

class TravelMedium final : public ForwardingMedium<2> {
public:
  TravelMedium(std::shared_ptr<const OutputMedium<2>> flat, Terrain terrain, bool splitsPoints,
               const Execution& execution)
      : ForwardingMedium<2>(std::move(flat)), terrain_(std::move(terrain)),
        splitsPoints_(splitsPoints),
        masses_(*inner().contents().density, terrain_, splitsPoints, execution),
        distance_(std::make_shared<TravelDistance>(terrain_.metric(),
                                                   masses_.friction * terrain_.usualFriction())),
        levels_(inner().levels()) {
    if (!(masses_.open > 0)) {
      throw InputError("All the mass lies where `Friction` has no value, so none can be reached. "
                       "Give it values there, or check that both have the same units.");
    }
    const double scale =
        terrain_.metric().scalesAt(terrain_.outline().bounds().center().eval()).prod();
    for (DensityLevel& level : levels_) {
      level.density /= inner().contents().points != nullptr ? scale : 1;
    }
    levels_ = withMass(std::move(levels_), masses_.open);
  }

  Metric metric() const override { return terrain_.metric(); }
  const Distance<2>& distance() const override { return *distance_; }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::unique_ptr<CellFinder<2>> newFinder() const override {
    return std::make_unique<TravelFinder>(terrain_, masses_, distance_);
  }
  Confinement<2> confinement() const override {
    return Confinement<2>(
        [this](const Vector<2>& place) { return terrain_.nearestAllowed(place); });
  }

  Contents<2> contents() const override {
    Contents<2> contents = inner().contents();
    contents.hasFriction = true;
    return contents;
  }

  MediumTraits traits() const override {
    MediumTraits traits;
    traits.isDistributed = inner().traits().isDistributed;
    traits.isSmooth = false;
    traits.finestMassError = 1e-8;
    return traits;
  }

  std::vector<Vector<2>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    const auto anywhere = [&](int number, const Random& own) {
      return inner().sample(number, exponent, own, execution);
    };
    const auto isOpen = [&](const Vector<2>& place) {
      return terrain_.openPointNear(place, 1e-6).has_value();
    };
    return sampleWhere<2>(pointCount, anywhere, isOpen, anywhere, random, execution);
  }

  Eigen::VectorXd weightsThatHideNone(const Generators<2>& generators) const override {
    return Eigen::VectorXd::Zero(count(generators));
  }
  std::optional<PointFit<2>> fitWeights(const Generators<2>& /*generators*/,
                                        const MassRanges& /*ranges*/,
                                        const Eigen::VectorXd& /*offsets*/,
                                        const Execution& /*execution*/) const override {
    return std::nullopt;
  }
  std::optional<State<2>> swapped(const State<2>& state, const SwapRules<2>& rules,
                                  const Random& random, const Execution& execution) const override {
    return swappedOn(terrain_, masses_, state, rules, random, execution);
  }

  Tessellation<2> tessellate(State<2> state, const TessellationOptions& options,
                             const Execution& execution) const override {
    TravelFinder finder(terrain_, masses_, distance_);
    return tessellateWith(finder, masses_, *this, std::move(state), options.type, execution);
  }

  State<2> measuredWith(Integrand<2> integrand, State<2> state,
                        const Execution& execution) const override {
    const PixelMasses other(*integrand.inVolume, terrain_, splitsPoints_, execution);
    TravelFinder(terrain_, other, distance_).measure(state, execution);
    return state;
  }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    inner().addTo(fingerprint, execution);
    const Box<2> first(terrain_.fromGrid({0, 0}), terrain_.fromGrid({1, 1}));
    fingerprint.add(metric().exponent(), metric().isOnGlobe(), metric().graticule().equator,
                    metric().reach(), splitsPoints_, terrain_.usualFriction(), terrain_.size().x(),
                    first.min().x(), first.min().y(), first.max().x(), first.max().y());
    fingerprint.addEach(
        terrain_.pixelCount(),
        [&](Fingerprint& item, int k) { item.add(double{terrain_.frictionOf(k)}); }, execution);
  }

private:
  Terrain terrain_;
  bool splitsPoints_;
  PixelMasses masses_;
  std::shared_ptr<const Distance<2>> distance_;
  std::vector<DensityLevel> levels_;
};

} // namespace

std::unique_ptr<OutputMedium<2>> travelMedium(std::shared_ptr<const OutputMedium<2>> flat,
                                              Terrain terrain, bool splitsPoints,
                                              const Execution& execution) {
  return std::make_unique<TravelMedium>(std::move(flat), std::move(terrain), splitsPoints,
                                        execution);
}

} // namespace powercells
