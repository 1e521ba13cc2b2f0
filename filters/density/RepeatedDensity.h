#pragma once

#include "density/Density.h"

namespace powercells {

/// Another density, repeated along the periodic edges of a tilted box. Each cell is cut at the
/// box's sides, and its parts are moved into the box to be measured.
template <int D>
class RepeatedDensity final : public Density<D> {
public:
  /// The other's domain is the same box, without periodicity.
  RepeatedDensity(std::unique_ptr<Density<D>> inTheBox, const Domain<D>& domain)
      : Density<D>(domain), inTheBox_(std::move(inTheBox)) {}

  void integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                 const Execution& execution) const override;
  FaceIntegrals<D> integrateFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                  const Execution& execution) const override;

  std::vector<Moments<D>> integrateInside(const Regions<D>& regions,
                                          const Execution& execution) const override {
    return inTheBox_->integrateInside(regions, execution);
  }
  std::vector<FaceMoments<D>> integrateAlong(const Regions<D>& regions,
                                             const Execution& execution) const override {
    return inTheBox_->integrateAlong(regions, execution);
  }
  std::vector<const Image<D>*> images() const override { return inTheBox_->images(); }
  const std::vector<DensityLevel>& levels() const override { return inTheBox_->levels(); }
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    return inTheBox_->sample(pointCount, exponent, random, execution);
  }
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override {
    inTheBox_->addTo(fingerprint, execution);
  }

private:
  std::unique_ptr<Density<D>> inTheBox_;
};

} // namespace powercells
