#include "medium/curved/CurvedMedium.h"

#include "curved/plane/TriangleDensity.h"
#include "density/Density.h"
#include "density/Rejection.h"
#include "density/UniformDensity.h"
#include "medium/Integrand.h"
#include "medium/Tessellation.h"
#include "medium/curved/CurvedTessellation.h"
#include "support/Error.h"

#include <algorithm>
#include <cassert>

namespace powercells {
namespace {

template <int D>
void setDensity(CurvedProblem<D>& problem, const Density<D>& density, const Execution& execution) {
  problem.raster = density.images().empty()
                       ? std::make_shared<Raster<D>>()
                       : std::make_shared<Raster<D>>(density.images(), execution);
  if constexpr (D == 2) {
    problem.mesh = density.mesh() != nullptr
                       ? std::make_shared<TriangleDensity>(*density.mesh(), execution)
                       : nullptr;
  }
  assert(!problem.isUniform() || density.isOne() || density.pointMasses() != nullptr);
}

template <int D>
CurvedProblem<D> problemOf(const std::shared_ptr<const OutputMedium<D>>& flat,
                           const CurveSettings& settings, const Execution& execution) {
  const auto [density, shape, points, holdsAllMass, hasFriction] = flat->contents();
  const Domain<D>& domain = flat->domain();
  assert(density != nullptr && (D == 2 || shape == nullptr) &&
         (domain.isBox() || !domain.isTile()));
  CurvedProblem<D> problem{TabulatedMetric(settings.metric),
                           domain,
                           {flat, shape},
                           nullptr,
                           settings.tolerance,
                           nullptr};
  setDensity(problem, *density, execution);
  problem.isMeshWithinSolid = holdsAllMass;
  const bool isOnGlobe = settings.metric.isOnGlobe();
  std::shared_ptr<const Solid<D>> outline = problem.solid;
  if (D == 2 && shape == nullptr) {
    outline =
        std::make_shared<Solid<D>>(Facets<D>{domain.cornerPositions(), domain.facets()}, execution);
    problem.solid = domain.isBox() ? nullptr : outline;
  }
  // What is convex in degrees need not be on the globe.
  const bool isWholeGlobe = !problem.solid && domain.bounds().volume() >= 360 * 180;
  if (settings.keepsGeneratorsInside && (shape != nullptr || (isOnGlobe && !isWholeGlobe))) {
    problem.fence = outline;
  }
  return problem;
}

template <int D>
class CurvedMedium final : public OutputMedium<D> {
public:
  CurvedMedium(std::shared_ptr<const OutputMedium<D>> flat, const CurveSettings& settings,
               const Execution& execution)
      : flat_(std::move(flat)), whole_{problemOf(flat_, settings, execution),
                                       flat_->contents().density, flat_->contents().points},
        levels_(flat_->levels()) {
    const double flatVolume =
        problem().solid ? problem().solid->volume() : UniformDensity<D>(domain()).totalMass();
    if (!settings.metric.isOnGlobe()) {
      whole_.volume = flatVolume;
      whole_.mass = massOf(levels_);
      return;
    }
    State<D> one(Generators<D>{{problem().bounds().center(), 0}});
    CurvedWhole<D> all = whole_;
    all.problem.metric = TabulatedMetric(settings.metric.withReach(infinity));
    CurvedFinder<D>(all).measure(one, execution.alone());
    whole_.volume = one.cell(0).volume;
    whole_.mass = one.cell(0).mass;
    for (DensityLevel& level : levels_) {
      level.density *= whole_.points != nullptr ? flatVolume / whole_.volume : 1;
    }
    levels_ = withMass(std::move(levels_), whole_.mass);
  }

  const Domain<D>& domain() const override { return flat_->domain(); }
  std::optional<Box<D>> boundsOfShape() const override { return flat_->boundsOfShape(); }
  Metric metric() const override { return problem().metric; }
  const Distance<D>& distance() const override { return *problem().distance; }
  Contents<D> contents() const override { return flat_->contents(); }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::unique_ptr<CellFinder<D>> newFinder() const override {
    return std::make_unique<CurvedFinder<D>>(whole_);
  }
  Confinement<D> confinement() const override {
    const auto rule = [this](const Vector<D>& place) { return problem().nearestAllowed(place); };
    return problem().fence || metric().isOnGlobe() ? Confinement<D>(rule) : Confinement<D>();
  }

  MediumTraits traits() const override {
    MediumTraits traits = flat_->traits();
    traits.isEvenBox = traits.isEvenBox && !metric().isOnGlobe();
    traits.isDearToMeasure = traits.isCheapToMeasure = traits.hasHessian = false;
    traits.finestMassError = std::max(1e-4 * problem().tolerance, 1e-12);
    return traits;
  }

  /// Each then wins at the domain's nearest place to it.
  Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const override {
    Eigen::VectorXd weights(count(generators));
    for (int i = 0; i < count(generators); ++i) {
      weights[i] =
          metric().costBetween(generators[i].position, nearestInDomain(generators[i].position));
    }
    return weights;
  }

  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    const auto onTheMap = [&](int number, const Random& own) {
      return flat_->sample(number, exponent, own, execution);
    };
    if (!metric().isOnGlobe() || whole_.points != nullptr) {
      return onTheMap(pointCount, random);
    }
    const auto widthAt = [&](double y) { return std::cos(metric().latitudeOf(y)); };
    const Box<D>& bounds = problem().bounds();
    const double widest =
        widthAt(std::clamp(metric().graticule().equator, bounds.min().y(), bounds.max().y()));
    const auto survives = [&](const Vector<D>& place) {
      Fingerprint chance;
      chance.add(place.x(), place.y());
      return Random(chance.value()).uniform() * widest < widthAt(place.y());
    };
    return sampleWhere<D>(pointCount, onTheMap, survives, onTheMap, random, execution);
  }

  /// Flat cells serve as well, and are far quicker.
  std::vector<Lump<D>> lumpsRound(const std::vector<Vector<D>>& places,
                                  const Execution& execution) const override {
    std::vector<Lump<D>> lumps = flat_->lumpsRound(places, execution);
    for (Lump<D>& lump : lumps) {
      lump.mass *= metric().scalesAt(lump.centre).prod();
    }
    return lumps;
  }

  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override {
    for (Generator<D>& generator : state.generators) {
      generator.position = metric().wrap(domain().wrap(generator.position));
    }
    Tessellation<D> result = tessellateIn(whole_, std::move(state), options.type, execution);
    if (options.keepsPlacements) {
      result.placements = placementsRound(result.state.generators, domain());
    }
    return result;
  }

  Tessellation<D> piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                 const Execution& execution) const override {
    CurvedWhole<D> box = whole_;
    box.problem.domain = domain().withoutPeriodicity();
    return tessellateIn(box, placedCopiesOf(whole), type, execution);
  }

  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override {
    CurvedWhole<D> other{problem(), integrand.inVolume.get(), integrand.inVolume->pointMasses()};
    setDensity(other.problem, *integrand.inVolume, execution);
    other.problem.fence = nullptr;
    CurvedFinder<D>(other).measure(state, execution);
    return state;
  }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    flat_->addTo(fingerprint, execution);
    fingerprint.add(metric().exponent(), metric().isOnGlobe(), metric().graticule().equator,
                    metric().reach(), problem().tolerance, problem().fence != nullptr);
  }

private:
  const CurvedProblem<D>& problem() const { return whole_.problem; }

  /// In a convex solid that is no box, a place not far from the nearest.
  Vector<D> nearestInDomain(Vector<D> place) const {
    place = metric().wrap(domain().wrap(place));
    if (const auto& solid = problem().solid) {
      return solid->contains(place) ? place : solid->tree().nearestTo(place).point;
    }
    for (int round = 0; round < 100 && !domain().contains(place); ++round) {
      for (const auto& [normal, offset] : domain().walls()) {
        place -= std::max(normal.dot(place) - offset, 0.0) / normal.squaredNorm() * normal;
      }
    }
    return place;
  }

  std::shared_ptr<const OutputMedium<D>> flat_;
  CurvedWhole<D> whole_;
  std::vector<DensityLevel> levels_;
};

} // namespace

template <int D>
std::unique_ptr<OutputMedium<D>> curvedMedium(std::shared_ptr<const OutputMedium<D>> flat,
                                              const CurveSettings& settings,
                                              const Execution& execution) {
  return std::make_unique<CurvedMedium<D>>(std::move(flat), settings, execution);
}

POWERCELLS_INSTANTIATE(curvedMedium);

} // namespace powercells
