#pragma once

#include "medium/Integrand.h"
#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"

namespace powercells {

/// Another medium, of which a subclass changes some part. It offers no estimator, which would know
/// nothing of the change.
template <int D>
class ForwardingMedium : public OutputMedium<D> {
public:
  explicit ForwardingMedium(std::shared_ptr<const OutputMedium<D>> inner)
      : inner_(std::move(inner)) {}

  const Domain<D>& domain() const override { return inner_->domain(); }
  int dimension() const override { return inner_->dimension(); }
  Metric metric() const override { return inner_->metric(); }
  const Distance<D>& distance() const override { return inner_->distance(); }
  Confinement<D> confinement() const override { return inner_->confinement(); }
  MediumTraits traits() const override { return inner_->traits(); }
  Contents<D> contents() const override { return inner_->contents(); }
  std::optional<Box<D>> boundsOfShape() const override { return inner_->boundsOfShape(); }
  const std::vector<DensityLevel>& levels() const override { return inner_->levels(); }
  std::unique_ptr<CellFinder<D>> newFinder() const override { return inner_->newFinder(); }

  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    return inner_->sample(pointCount, exponent, random, execution);
  }
  std::vector<Lump<D>> lumpsRound(const std::vector<Vector<D>>& places,
                                  const Execution& execution) const override {
    return inner_->lumpsRound(places, execution);
  }
  std::optional<PointFit<D>> fitWeights(const Generators<D>& generators, const MassRanges& ranges,
                                        const Eigen::VectorXd& offsets,
                                        const Execution& execution) const override {
    return inner_->fitWeights(generators, ranges, offsets, execution);
  }
  std::optional<State<D>> swapped(const State<D>& state, const SwapRules<D>& rules,
                                  const Random& random, const Execution& execution) const override {
    return inner_->swapped(state, rules, random, execution);
  }
  Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const override {
    return inner_->weightsThatHideNone(generators);
  }
  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override {
    return inner_->tessellate(std::move(state), options, execution);
  }
  Tessellation<D> piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                 const Execution& execution) const override {
    return inner_->piecesInTheBox(whole, type, execution);
  }
  /// The state must have been tessellated, so that its weights are those of its cells.
  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override {
    return inner_->measuredWith(std::move(integrand), std::move(state), execution);
  }

protected:
  const OutputMedium<D>& inner() const { return *inner_; }

private:
  std::shared_ptr<const OutputMedium<D>> inner_;
};

} // namespace powercells
