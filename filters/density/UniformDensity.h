#pragma once

#include "density/Density.h"

#include <mutex>

namespace powercells {

/// ρ = 1.
template <int D>
class UniformDensity final : public Density<D> {
public:
  explicit UniformDensity(const Domain<D>& domain);

  void integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                 const Execution& execution) const override;
  FaceIntegrals<D> integrateFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                  const Execution& execution) const override {
    return integrateOverFaces(diagram, options, {}, execution);
  }
  std::vector<Moments<D>> integrateInside(const Regions<D>& regions,
                                          const Execution& execution) const override;
  std::vector<FaceMoments<D>> integrateAlong(const Regions<D>& regions,
                                             const Execution& execution) const override;
  bool isOne() const override { return true; }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override;
  /// Only some of the points that `draw` gives, by their indices.
  std::vector<Vector<D>> sampleSome(const std::vector<std::int64_t>& indices,
                                    std::int64_t pointCount, const Random& random,
                                    const Execution& execution) const;

private:
  /// One of so many.
  Vector<D> sampleOne(Random random, std::int64_t pointCount) const;
  void splitIntoSimplices() const;
  Vector<D> sampleInASimplex(Random& random) const;

  /// The domain as simplices, and the volume of each with all before it. A hull of many walls takes
  /// long to split, and seldom needs it.
  mutable std::vector<Eigen::Matrix<double, D, D + 1>> simplices_;
  mutable std::vector<double> runningVolume_;
  mutable std::once_flag isSplit_;
  std::vector<DensityLevel> levels_;
};

} // namespace powercells
