#pragma once

#include "medium/ForwardingMedium.h"
#include "solver/transport/MassLimits.h"

namespace powercells {

/// Another medium, with limits on the masses of its cells. It also serves, with none, to charge a
/// convex cost.
///
/// The weights that a solver gives are the slopes of the cost. The cells that it gets back are the
/// best within the limits for those slopes, so its energy falls as it does without limits.
template <int D>
class LimitedMedium final : public ForwardingMedium<D> {
public:
  LimitedMedium(std::shared_ptr<const OutputMedium<D>> medium, MassLimits limits)
      : ForwardingMedium<D>(std::move(medium)), limits_(std::move(limits)) {}

  MediumTraits traits() const override;
  std::unique_ptr<CellFinder<D>> newFinder() const override;
  MassRange massRangeOf(SeedId seedId, const Vector<D>& place) const override {
    return limits_.rangeOf(seedId, place);
  }
  /// They crowd more closely with the density, if their cells would otherwise be far from the
  /// limits.
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override;
  /// The prices are taken off the weights.
  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

private:
  using ForwardingMedium<D>::inner;

  MassLimits limits_;
};

} // namespace powercells
