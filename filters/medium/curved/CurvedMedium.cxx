#include "medium/curved/CurvedMedium.h"

#include "density/Density.h"
#include "density/Rejection.h"
#include "density/UniformDensity.h"
#include "medium/Integrand.h"
#include "medium/Tessellation.h"
#include "medium/curved/CurvedTessellation.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

template <int D>
std::shared_ptr<const Raster<D>> rasterOf(const Density<D>& density, const Execution& execution) {
  if (density.isOne() || density.pointMasses() != nullptr) {
    return std::make_shared<Raster<D>>();
  }
  if (density.images().empty()) {
    throw InputError(
        "Curved cells, from Distance Exponent or Geographic, do not go with a mesh's array "
        "as Density Array or in Mean Arrays. Apply Resample To Image first, and give the mesh as "
        "Domain. For a flat map in degrees, set Geographic to No.");
  }
  return std::make_shared<Raster<D>>(density.images(), execution);
}

template <int D>
Ground<D> groundOf(const std::shared_ptr<const Medium<D>>& flat, const CurveSettings& settings,
                   const Execution& execution) {
  const auto [density, shape] = flat->contents();
  const Domain<D>& domain = flat->domain();
  const char* other =
      density == nullptr ? "a surface. Flatten it, or give a solid"
      : D == 3 && shape != nullptr
          ? "a solid that is not convex. Set Domain Mode to Input for its convex hull"
      : domain.isTile() && !domain.isBox()
          ? "a tilted box. Set Box Tilt to 0, and Domain Mode to Bounds"
          : nullptr;
  if (other != nullptr) {
    throw InputError("Curved cells, from Distance Exponent or Geographic, do not go with ", other,
                     '.');
  }
  Ground<D> ground{Gauge(settings.metric), domain, {flat, shape}, rasterOf(*density, execution),
                   settings.tolerance,     nullptr};
  const bool isOnGlobe = settings.metric.isOnGlobe();
  std::shared_ptr<const Solid<D>> outline = ground.solid;
  if (D == 2 && shape == nullptr) {
    outline =
        std::make_shared<Solid<D>>(Facets<D>{domain.cornerPositions(), domain.facets()}, execution);
    ground.solid = domain.isBox() ? nullptr : outline;
  }
  // What is convex in degrees need not be on the globe.
  const bool isWholeGlobe = !ground.solid && domain.bounds().volume() >= 360 * 180;
  if (settings.keepsGeneratorsInside && (shape != nullptr || (isOnGlobe && !isWholeGlobe))) {
    ground.fence = outline;
  }
  return ground;
}

template <int D>
class CurvedMedium final : public Medium<D> {
public:
  CurvedMedium(std::shared_ptr<const Medium<D>> flat, const CurveSettings& settings,
               const Execution& execution)
      : flat_(std::move(flat)), whole_{groundOf(flat_, settings, execution),
                                       flat_->contents().density, flat_->pointMasses()},
        levels_(flat_->levels()) {
    const double flatVolume =
        ground().solid ? ground().solid->volume() : UniformDensity<D>(domain()).totalMass();
    if (!settings.metric.isOnGlobe()) {
      whole_.volume = flatVolume;
      whole_.mass = massOf(levels_);
      return;
    }
    State<D> one(Generators<D>{{ground().bounds().center(), 0}});
    CurvedFinder<D>(whole_).measure(one, execution.alone());
    whole_.volume = one.cell(0).volume;
    whole_.mass = one.cell(0).mass;
    for (DensityLevel& level : levels_) {
      level.density *= whole_.points != nullptr ? flatVolume / whole_.volume : 1;
    }
    levels_ = withMass(std::move(levels_), whole_.mass);
  }

  const Domain<D>& domain() const override { return flat_->domain(); }
  std::optional<Box<D>> boundsOfShape() const override { return flat_->boundsOfShape(); }
  Metric metric() const override { return ground().gauge; }
  const PointMasses<D>* pointMasses() const override { return whole_.points; }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::unique_ptr<CellFinder<D>> newFinder() const override {
    return std::make_unique<CurvedFinder<D>>(whole_);
  }
  Vector<D> nearestAllowed(const Vector<D>& point) const override {
    return ground().nearestAllowed(point);
  }

  MediumTraits traits() const override {
    MediumTraits traits = flat_->traits();
    traits.isEvenBox = traits.isEvenBox && !metric().isOnGlobe();
    traits.confinesGenerators = ground().fence || metric().isOnGlobe();
    traits.isDearToMeasure = false;
    traits.finestMassError = std::max(1e-4 * ground().tolerance, 1e-12);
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

  std::vector<Vector<D>> draw(int pointCount, double exponent, const Random& random,
                              const Execution& execution) const override {
    const auto onTheMap = [&](int number, const Random& own) {
      return flat_->draw(number, exponent, own, execution);
    };
    if (!metric().isOnGlobe() || whole_.points != nullptr) {
      return onTheMap(pointCount, random);
    }
    const auto widthAt = [&](double y) { return std::cos(metric().latitudeOf(y)); };
    const Box<D>& bounds = ground().bounds();
    const double widest =
        widthAt(std::clamp(metric().graticule().equator, bounds.min().y(), bounds.max().y()));
    const auto survives = [&](const Vector<D>& place) {
      Fingerprint chance;
      chance.add(place.x(), place.y());
      return Random(chance.value()).uniform() * widest < widthAt(place.y());
    };
    return drawWhere<D>(pointCount, onTheMap, survives, onTheMap, random, execution);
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
    State<D> copies;
    for (const auto& [generator, position] : whole.placements) {
      copies.add({position, whole.state.generators[generator].weight});
    }
    CurvedWhole<D> box = whole_;
    box.ground.domain = domain().withoutPeriodicity();
    return tessellateIn(box, std::move(copies), type, execution);
  }

  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override {
    CurvedWhole<D> other{ground(), integrand.inVolume.get(), integrand.inVolume->pointMasses()};
    other.ground.raster = rasterOf(*integrand.inVolume, execution);
    other.ground.fence = nullptr;
    CurvedFinder<D>(other).measure(state, execution);
    return state;
  }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    flat_->addTo(fingerprint, execution);
    fingerprint.add(metric().exponent(), metric().isOnGlobe(), metric().graticule().equator,
                    ground().tolerance, ground().fence != nullptr);
  }

private:
  const Ground<D>& ground() const { return whole_.ground; }

  /// In a convex solid that is no box, a place not far from the nearest.
  Vector<D> nearestInDomain(Vector<D> place) const {
    place = metric().wrap(domain().wrap(place));
    if (const auto& solid = ground().solid) {
      return solid->contains(place) ? place : solid->tree().nearestTo(place).point;
    }
    for (int round = 0; round < 100 && !domain().contains(place); ++round) {
      for (const auto& [normal, offset] : domain().walls()) {
        place -= std::max(normal.dot(place) - offset, 0.0) / normal.squaredNorm() * normal;
      }
    }
    return place;
  }

  std::shared_ptr<const Medium<D>> flat_;
  CurvedWhole<D> whole_;
  std::vector<DensityLevel> levels_;
};

} // namespace

template <int D>
std::unique_ptr<Medium<D>> curvedMedium(std::shared_ptr<const Medium<D>> flat,
                                        const CurveSettings& settings, const Execution& execution) {
  return std::make_unique<CurvedMedium<D>>(std::move(flat), settings, execution);
}

template std::unique_ptr<Medium<2>> curvedMedium<2>(std::shared_ptr<const Medium<2>>,
                                                    const CurveSettings&, const Execution&);
template std::unique_ptr<Medium<3>> curvedMedium<3>(std::shared_ptr<const Medium<3>>,
                                                    const CurveSettings&, const Execution&);

} // namespace powercells
