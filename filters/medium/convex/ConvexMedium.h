#pragma once

#include "density/Density.h"
#include "medium/OutputMedium.h"

namespace powercells {

/// A density on a convex domain, divided by the squared distance. Its cells are those of the
/// lifting as they are, and generators may lie anywhere.
template <int D>
class ConvexMedium : public OutputMedium<D> {
public:
  explicit ConvexMedium(std::unique_ptr<const Density<D>> density) : density_(std::move(density)) {}

  const Domain<D>& domain() const override { return density_->domain(); }
  MediumTraits traits() const override;
  Contents<D> contents() const override {
    return {density_.get(), nullptr, density_->pointMasses()};
  }
  std::unique_ptr<CellFinder<D>> newFinder() const override;
  Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const override;
  const std::vector<DensityLevel>& levels() const override { return density_->levels(); }

  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    return density_->sample(pointCount, exponent, random, execution);
  }

  std::unique_ptr<CellEstimator<D>> newEstimator(int cellCount,
                                                 const Execution& execution) const override;
  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override;
  Tessellation<D> piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                 const Execution& execution) const override;
  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override;

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    density_->addTo(fingerprint, execution);
  }

private:
  std::unique_ptr<const Density<D>> density_;
};

} // namespace powercells
