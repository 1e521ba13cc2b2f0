#pragma once

#include "medium/OutputMedium.h"
#include "solver/transport/MassLimits.h"

namespace powercells {

/// Another medium, with limits on the masses of its cells.
///
/// The weights that a solver gives are the slopes of the cost. The cells that it gets back are the
/// best within the limits for those slopes, so its energy falls as it does without limits.
template <int D>
class LimitedMedium final : public OutputMedium<D> {
public:
  LimitedMedium(std::shared_ptr<const OutputMedium<D>> medium, MassLimits limits)
      : medium_(std::move(medium)), limits_(std::move(limits)) {}

  MediumTraits traits() const override;
  std::unique_ptr<CellFinder<D>> newFinder() const override;
  bool canDivideAmong(const std::vector<SeedId>& seedIds) const override;
  /// The prices are taken off the weights.
  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

  const Domain<D>& domain() const override { return medium_->domain(); }
  int dimension() const override { return medium_->dimension(); }
  Metric metric() const override { return medium_->metric(); }
  std::optional<Box<D>> boundsOfShape() const override { return medium_->boundsOfShape(); }
  const Distance<D>& distance() const override { return medium_->distance(); }
  Confinement<D> confinement() const override { return medium_->confinement(); }
  Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const override {
    return medium_->weightsThatHideNone(generators);
  }
  Contents<D> contents() const override { return medium_->contents(); }
  const std::vector<DensityLevel>& levels() const override { return medium_->levels(); }
  /// They crowd more closely with the density, if their cells would otherwise be far from the
  /// limits.
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override;
  Tessellation<D> piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                 const Execution& execution) const override;
  /// The state must have been tessellated, so that its weights are those of its cells.
  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override;

private:
  std::shared_ptr<const OutputMedium<D>> medium_;
  MassLimits limits_;
};

/// By what share limits may miss the total mass, which a user knows only to some digits.
constexpr double slackOfLimits = 1e-7;

} // namespace powercells
