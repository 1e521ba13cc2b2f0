#pragma once

#include "density/FaceIntegrals.h"
#include "density/mesh/DensityMesh.h"
#include "diagram/Moments.h"
#include "geometry/BoxTree.h"
#include "geometry/Clipping.h"

namespace powercells {

/// A density's mesh, with what makes it quick to integrate.
template <int D>
struct IndexedMesh {
  IndexedMesh(DensityMesh<D> given, const Execution& execution);

  /// Those of a part of a simplex, whose corners are given from the origin, about that.
  Moments<D> momentsWithin(int simplex, const Corners<D, D + 1>& part,
                           const Vector<D>& origin) const;
  double densityAt(int simplex, const Vector<D>& fromOrigin, const Vector<D>& origin) const;

  DensityMesh<D> mesh;
  std::vector<Vector<D>> gradients;
  BoxTree<D> tree;
  /// Of all within each node, about its centre. The inside of a large cell then costs nothing.
  std::vector<Moments<D>> nodeMoments;
};

/// Integrates a mesh's density by clipping its simplices. Each thread needs its own.
template <int D>
class alignas(64) MeshIntegrator {
public:
  /// What is thinner than the resolution is taken for rounding. Nothing counts beyond the limits.
  MeshIntegrator(const IndexedMesh<D>& mesh, const std::vector<Wall<D>>& limits, double resolution)
      : indexed_(mesh), limits_(limits), resolution_(resolution) {}

  /// Over what is within some walls, which are given from the centre of its bounds. About that too.
  Moments<D> within(const std::vector<Wall<D>>& walls, const Box<D>& bounds);

  /// Where the density jumps across the facet, that behind it counts.
  FaceMoments<D> along(const Facet<D>& facet, const Vector<D>& normal, const Vector<D>& about);

private:
  /// The walls from `firstWall` on are those that may cut the node.
  void addNode(int node, int firstWall);
  void addSimplex(int simplex, int firstWall);
  /// The quick way for a tetrahedron that few walls cut. Returns false if that does not serve.
  bool addSlice(int simplex, const Corners<D, D + 1>& corners);

  const IndexedMesh<D>& indexed_;
  const std::vector<Wall<D>>& limits_;
  double resolution_;
  Box<D> bounds_;
  Vector<D> origin_ = Vector<D>::Zero();
  std::vector<Wall<D>> walls_;
  /// The walls that cut the present simplex, after how much of it they keep.
  std::vector<std::pair<double, int>> cuts_;
  Moments<D> sum_;
  ClippedSimplex<D, D + 1> solid_;
  ClippedSimplex<D, D> flat_;
};

} // namespace powercells
