#pragma once

#include "density/mesh/SimplexSampler.h"
#include "medium/shaped/ShapedMedium.h"
#include "shape/Surface.h"

namespace powercells {

/// A density on a curved surface, all of which every process has. Distances are straight lines in
/// space.
class SurfaceMedium : public ShapedMedium<3> {
public:
  /// The box is from boxRound.
  SurfaceMedium(ValuedMesh<3, 3> mesh, Domain<3> box, bool confinesGenerators,
                const Execution& execution);
  /// The sampler refers to the mesh.
  SurfaceMedium(const SurfaceMedium&) = delete;
  SurfaceMedium& operator=(const SurfaceMedium&) = delete;

  const Domain<3>& domain() const override { return box_; }
  int dimension() const override { return 2; }
  std::optional<Box<3>> boundsOfShape() const override { return surface_.bounds(); }
  MediumTraits traits() const override;
  std::unique_ptr<CellFinder<3>> newFinder() const override;
  const std::vector<DensityLevel>& levels() const override { return sampler_.levels(); }

  std::vector<Vector<3>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override {
    return sampler_.sample(pointCount, exponent, random, execution.alone());
  }

  State<3> measuredWith(Integrand<3> integrand, State<3> state,
                        const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

protected:
  bool confinesGenerators() const override { return confinesGenerators_; }
  const Surface& surface() const { return surface_; }
  Vector<3> nearestInShape(const Vector<3>& point) const override {
    return surface_.tree().nearestTo(point).point;
  }
  Meshes meshesOf(const State<3>& state, const PowerDiagram<3>& diagram, OutputType type,
                  const Execution& execution) const override;

private:
  ValuedMesh<3, 3> mesh_;
  Surface surface_;
  Domain<3> box_;
  bool confinesGenerators_;
  SimplexSampler<3, 3> sampler_;
};

} // namespace powercells
