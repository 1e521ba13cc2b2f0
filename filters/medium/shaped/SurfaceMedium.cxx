#include "medium/shaped/SurfaceMedium.h"

#include "geometry/MeshFingerprint.h"
#include "medium/Integrand.h"
#include "medium/shaped/SurfaceFinder.h"
#include "shape/meshing/SurfacePieces.h"

namespace powercells {

SurfaceMedium::SurfaceMedium(ValuedMesh<3, 3> mesh, Domain<3> box, bool confinesGenerators,
                             const Execution& execution)
    : mesh_(std::move(mesh)), surface_(mesh_, execution), box_(std::move(box)),
      confinesGenerators_(confinesGenerators),
      sampler_(mesh_, surface_.tree().boxes().order(), oneRank) {}

MediumTraits SurfaceMedium::traits() const {
  MediumTraits traits;
  traits.isDistributed = false;
  traits.hasHessian = contents().points == nullptr;
  return traits;
}

std::unique_ptr<CellFinder<3>> SurfaceMedium::newFinder() const {
  return std::make_unique<SurfaceFinder>(surface_, box_, confinesGenerators_);
}

State<3> SurfaceMedium::measuredWith(Integrand<3> integrand, State<3> state,
                                     const Execution& execution) const {
  ValuedMesh<3, 3> mesh = mesh_;
  execution.forEach(mesh.size(), 1 << 10,
                    [&](int k) { mesh.values[k] = integrand.onTriangle(mesh.cornersOf(k)); });
  const Surface other(mesh, execution);
  SurfaceFinder(other, box_, false).measure(state, execution);
  return state;
}

void SurfaceMedium::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  fingerprint.add(dimension(), confinesGenerators_);
  addMeshTo<3, 3>(fingerprint, mesh_, &mesh_.values, execution);
}

SurfaceMedium::Meshes SurfaceMedium::meshesOf(const State<3>& state, const PowerDiagram<3>& diagram,
                                              OutputType type, const Execution& execution) const {
  const SurfacePieces pieces(surface_, diagram, execution);
  PieceMesh<3> borders = pieces.borders();
  Meshes meshes(borders, state.size());
  // A cell that has all of a closed part has no border.
  for (const int generator : pieces.generators()) {
    meshes.isPresent[generator] = true;
  }
  if (type == OutputType::None) {
    return meshes;
  }
  meshes.output = type == OutputType::Faces   ? std::move(borders)
                  : type == OutputType::Cells ? pieces.cells()
                                              : pieces.triangles();
  return meshes;
}

} // namespace powercells
