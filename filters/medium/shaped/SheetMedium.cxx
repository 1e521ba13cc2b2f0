#include "medium/shaped/SheetMedium.h"

#include "geometry/MeshFingerprint.h"
#include "medium/Integrand.h"
#include "medium/shaped/SheetFinder.h"
#include "shape/meshing/SheetPieces.h"

namespace powercells {

SheetMedium::SheetMedium(ValuedMesh<3, 3> mesh, Domain<3> box, bool confinesGenerators,
                         const Execution& execution)
    : mesh_(std::move(mesh)), sheet_(mesh_, execution), box_(std::move(box)),
      confinesGenerators_(confinesGenerators),
      sampler_(mesh_, sheet_.tree().boxes().order(), oneRank) {}

MediumTraits SheetMedium::traits() const {
  MediumTraits traits;
  traits.isDistributed = false;
  traits.confinesGenerators = confinesGenerators_;
  return traits;
}

std::unique_ptr<CellFinder<3>> SheetMedium::newFinder() const {
  return std::make_unique<SheetFinder>(sheet_, box_, confinesGenerators_);
}

State<3> SheetMedium::measuredWith(Integrand<3> integrand, State<3> state,
                                   const Execution& execution) const {
  ValuedMesh<3, 3> mesh = mesh_;
  execution.forEach(mesh.size(), 1 << 10,
                    [&](int k) { mesh.values[k] = integrand.onTriangle(mesh.cornersOf(k)); });
  const Sheet other(mesh, execution);
  SheetFinder(other, box_, false).measure(state, execution);
  return state;
}

void SheetMedium::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  fingerprint.add(dimension(), confinesGenerators_);
  addMeshTo<3, 3>(fingerprint, mesh_, &mesh_.values, execution);
}

SheetMedium::Meshes SheetMedium::meshesOf(const State<3>& state, const PowerDiagram<3>& diagram,
                                          OutputType type, const Execution& execution) const {
  const SheetPieces pieces(sheet_, diagram, execution);
  PieceMesh<3> borders = pieces.borders();
  Meshes meshes(borders, state.size());
  // A cell that has all of a closed part has no border.
  for (const int generator : pieces.generators()) {
    meshes.isPresent[generator] = true;
  }
  meshes.output = type == OutputType::Faces       ? std::move(borders)
                  : type == OutputType::Cells     ? pieces.cells()
                  : type == OutputType::Simplices ? pieces.triangles()
                                                  : pieces.dual(state.generators);
  return meshes;
}

} // namespace powercells
