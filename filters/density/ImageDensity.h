#pragma once

#include "density/Density.h"
#include "density/ImageSampler.h"
#include "density/RowSums.h"

namespace powercells {

/// The density of an image: constant in each voxel, or bilinear or trilinear between samples.
/// Integrals are sums over its pieces, each taken by the process that has it.
template <int D>
class ImageDensity final : public Density<D> {
public:
  ImageDensity(Mosaic<D> image, const Domain<D>& domain, const Execution& execution);
  /// The sampler refers to the other members.
  ImageDensity(const ImageDensity&) = delete;
  ImageDensity& operator=(const ImageDensity&) = delete;

  void integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                 const Execution& execution) const override;

  FaceIntegrals<D> integrateFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                  const Execution& execution) const override;

  std::vector<Moments<D>> integrateInside(const Regions<D>& regions,
                                          const Execution& execution) const override;
  std::vector<FaceMoments<D>> integrateAlong(const Regions<D>& regions,
                                             const Execution& execution) const override;

  std::vector<const Image<D>*> images() const override;
  const std::vector<DensityLevel>& levels() const override { return sampler_->levels(); }

  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    return sampler_->sample(pointCount, exponent, random, execution);
  }

  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

private:
  struct Piece {
    RowSums<D> rows;
    double largestValue;
  };

  double massOfDomain(const Execution& execution) const;

  Image<D> grid_;
  /// Never empty.
  std::vector<Piece> pieces_;
  std::unique_ptr<const ImageSampler<D>> sampler_;
};

/// The convex hull of where an image is positive. Nothing if it is 0 everywhere.
template <int D>
std::optional<Domain<D>> hullOfSupport(const Mosaic<D>& image, const Execution& execution);

} // namespace powercells
