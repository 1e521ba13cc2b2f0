#include "medium/convex/ConvexMedium.h"

#include "diagram/Revival.h"
#include "medium/Integrand.h"
#include "medium/convex/ConvexTessellation.h"
#include "medium/convex/FaceTracker.h"
#include "medium/convex/RestlessRegions.h"

namespace powercells {
namespace {

template <int D>
class ConvexFinder final : public CellFinder<D> {
public:
  /// The domain is the density's, or a part of that.
  ConvexFinder(const Density<D>& density, const Domain<D>& domain)
      : density_(density), diagram_(domain) {}

  void measure(State<D>& state, const Execution& execution) override {
    diagram_.update(state.generators, state.seedIds, execution);
    density_.integrate(diagram_, state.moments, execution);
  }

  void forget() override { diagram_.forget(); }
  int generatorCount() const override { return diagram_.generatorCount(); }

  FaceIntegrals<D> integrateFaces(const FaceOptions& options, const Execution& execution) override {
    return density_.integrateFaces(diagram_, options, execution);
  }

  void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
              const Execution& execution) const override {
    powercells::revive(hidden, diagram_, generators, execution);
  }

  /// In 3D a step of all cells is so quick that regions do not pay.
  std::vector<RestlessRegion<D>>
  restlessRegions([[maybe_unused]] const Unrest& unrestOf,
                  [[maybe_unused]] const Execution& execution) const override {
    if constexpr (D == 2) {
      // Points are divided all at once, and not within a window.
      return density_.pointMasses() == nullptr ? findRestlessRegions(diagram_, unrestOf, execution)
                                               : std::vector<RestlessRegion<D>>();
    } else {
      return {};
    }
  }

  std::unique_ptr<CellFinder<D>> within(const Box<D>& window,
                                        const Execution& execution) const override {
    const std::optional<Domain<D>> part = density_.domain().partIn(window, execution);
    return part ? std::make_unique<ConvexFinder>(density_, *part) : nullptr;
  }

private:
  const Density<D>& density_;
  PowerDiagram<D> diagram_;
};

} // namespace

template <int D>
MediumTraits ConvexMedium<D>::traits() const {
  MediumTraits traits;
  traits.isEvenBox =
      density_->isOne() && (domain().isBox() || (domain().tile().reach().array() > 0).all());
  traits.mayHaveVoids = !density_->isOne();
  traits.isDistributed = !density_->isOne();
  traits.hasHessian = density_->pointMasses() == nullptr;
  traits.isCheapToMeasure = D == 3 && traits.isEvenBox;
  traits.isDearToMeasure = D == 3 && !density_->isOne() && traits.hasHessian;
  return traits;
}

template <int D>
std::unique_ptr<CellFinder<D>> ConvexMedium<D>::newFinder() const {
  return std::make_unique<ConvexFinder<D>>(*density_, domain());
}

template <int D>
Eigen::VectorXd ConvexMedium<D>::weightsThatHideNone(const Generators<D>& generators) const {
  return powercells::weightsThatHideNone(domain(), generators);
}

/// In 2D the faces are cheap at any resolution.
template <int D>
std::unique_ptr<CellEstimator<D>>
ConvexMedium<D>::newEstimator([[maybe_unused]] int cellCount,
                              [[maybe_unused]] const Execution& execution) const {
  if constexpr (D == 3) {
    return newFaceTracker(*density_, cellCount, execution);
  } else {
    return nullptr;
  }
}

template <int D>
Tessellation<D> ConvexMedium<D>::tessellate(State<D> state, const TessellationOptions& options,
                                            const Execution& execution) const {
  execution.forEach(state.size(), 1 << 15, [&](int i) {
    state.generators[i].position = density_->domain().wrap(state.generators[i].position);
  });
  return tessellateIn(domain(), *density_, std::move(state), options, execution);
}

template <int D>
Tessellation<D> ConvexMedium<D>::piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                                const Execution& execution) const {
  return tessellateIn(domain().withoutPeriodicity(), *density_, placedCopiesOf(whole),
                      {type, false}, execution);
}

template <int D>
State<D> ConvexMedium<D>::measuredWith(Integrand<D> integrand, State<D> state,
                                       const Execution& execution) const {
  ConvexFinder<D>(*integrand.inVolume, domain()).measure(state, execution);
  return state;
}

template class ConvexMedium<2>;
template class ConvexMedium<3>;

} // namespace powercells
