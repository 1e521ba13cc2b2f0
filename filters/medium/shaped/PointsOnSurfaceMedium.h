#pragma once

#include "density/Density.h"
#include "medium/shaped/SurfaceMedium.h"

namespace powercells {

/// Point masses that are divided by cells on a surface. They need not lie on it exactly.
class PointsOnSurfaceMedium final : public SurfaceMedium {
public:
  /// The mesh has density 1. The points are a density on a box from boxRound.
  PointsOnSurfaceMedium(ValuedMesh<3, 3> mesh, std::unique_ptr<const Density<3>> points,
                        bool confinesGenerators, const Execution& execution);

  std::unique_ptr<CellFinder<3>> newFinder() const override;
  Contents<3> contents() const override { return {nullptr, nullptr, points_->pointMasses()}; }
  /// As if the mass were spread evenly.
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::vector<Vector<3>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    return points_->sample(pointCount, exponent, random, execution);
  }
  State<3> measuredWith(Integrand<3> integrand, State<3> state,
                        const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

private:
  Meshes meshesOf(const State<3>& state, const PowerDiagram<3>& diagram, OutputType type,
                  const Execution& execution) const override;
  void shareOutAmong(PieceMesh<3>& pieces, const State<3>& state, const Execution& execution) const;

  std::unique_ptr<const Density<3>> points_;
  std::vector<DensityLevel> levels_;
};

} // namespace powercells
