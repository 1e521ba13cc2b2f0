#pragma once

#include "density/Density.h"
#include "density/mesh/MeshIntegrator.h"
#include "density/mesh/SimplexSampler.h"

#include <optional>

namespace powercells {

/// The density of a mesh. Each process has its own simplices, and integrals are sums over all.
template <int D>
class MeshDensity final : public Density<D> {
public:
  /// It is 0 beyond the limits, which must have a part of the domain within them.
  MeshDensity(DensityMesh<D> mesh, const Domain<D>& domain, const std::vector<Wall<D>>& limits,
              const Execution& execution);
  /// The sampler refers to the mesh.
  MeshDensity(const MeshDensity&) = delete;
  MeshDensity& operator=(const MeshDensity&) = delete;

  void integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                 const Execution& execution) const override;
  FaceIntegrals<D> integrateFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                  const Execution& execution) const override;
  std::vector<Moments<D>> integrateInside(const Regions<D>& regions,
                                          const Execution& execution) const override;
  std::vector<FaceMoments<D>> integrateAlong(const Regions<D>& regions,
                                             const Execution& execution) const override;

  const DensityMesh<D>* mesh() const override { return &indexed_.mesh; }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

private:
  std::vector<MeshIntegrator<D>> integratorsFor(const Execution& execution) const;
  Moments<D> overCell(const CellFaces<D>& faces, MeshIntegrator<D>& integrator) const;

  IndexedMesh<D> indexed_;
  std::vector<Wall<D>> limits_;
  /// The part of the domain within the limits, not periodic.
  Domain<D> filled_;
  std::optional<SimplexSampler<D, D + 1>> sampler_;
  std::vector<DensityLevel> levels_;
};

} // namespace powercells
