#pragma once

#include "diagram/PowerDiagram.h"
#include "shape/Surface.h"
#include "shape/cutting/FacetCut.h"
#include "shape/meshing/PieceMesh.h"

namespace powercells {

/// The cells of a diagram on a surface, as geometry for output. The ends of an edge shorter than
/// the domain's resolution are one point.
class SurfacePieces {
public:
  SurfacePieces(const Surface& surface, const PowerDiagram<3>& diagram, const Execution& execution);

  /// That of each polygon.
  const std::vector<int>& generators() const { return polygons_.generators; }

  /// A polygon for each cell's piece of each facet.
  PieceMesh<3> cells() const;
  PieceMesh<3> triangles() const;
  /// Lines between two cells, and along the surface's own rim.
  PieceMesh<3> borders() const;

private:
  void weldPolygons(const FacetCut<3>& cut);

  const Surface& surface_;
  const PowerDiagram<3>& diagram_;
  PieceMesh<3> polygons_;
  /// For each polygon.
  std::vector<int> facets_;
};

} // namespace powercells
