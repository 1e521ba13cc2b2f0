#pragma once

#include "curved/balls/Polyhedron.h"
#include "medium/balls/BallFinder.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

/// Collects cells within balls, or their flat faces, for output.
class BallDrawing {
public:
  /// The finder must outlive it.
  BallDrawing(const BallFinder& finder, int generatorCount, bool drawsFaces);

  /// On any thread, for each generator at most once.
  void add(int generator, const BallCell& cell);

  /// The state has the generators at these indices. Cells share the points at which they meet.
  PieceMesh<3> mesh(const State<3>& state, const std::vector<int>& kept,
                    const Execution& execution) const;

private:
  /// Its points are measured from the generator.
  struct Drawn {
    Polyhedron shape;
    std::vector<Contact> contacts;
  };

  const BallFinder& finder_;
  bool drawsFaces_;
  int subdivisions_;
  Polyhedron sphere_ = Polyhedron::geodesic(subdivisions_);
  Polyhedron octahedron_ = Polyhedron::geodesic(0);
  std::vector<Drawn> cells_;
};

} // namespace powercells
