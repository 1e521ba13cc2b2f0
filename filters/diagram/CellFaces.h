#pragma once

#include "diagram/PowerDiagram.h"

#include <vector>

namespace powercells {

/// A face of a cell: an edge in 2D, a polygon in 3D.
struct Face {
  /// The site on the other side.
  int neighbour;
  /// The face's vertices, as simplices. They run anticlockwise round the cell in 2D, and
  /// anticlockwise as seen from outside in 3D. Where sites tie, some are at one place.
  const int* vertices;
  int size;
};

/// Lists the faces of one cell after another. Each thread needs its own.
template <int D>
class CellFaces {
public:
  /// The result lasts until the next call. An empty cell has no faces.
  const std::vector<Face>& of(const PowerDiagram<D>& diagram, int cell);

private:
  void walkRoundSite(const Simplices<D>& simplices, int site, int first);
  void walkRoundEdge(const Simplices<D>& simplices, int site, int face);
  void discover(int neighbour, int simplex);

  std::vector<Face> faces_;
  std::vector<int> vertices_;
  /// For each face, a simplex that has its edge.
  std::vector<int> starts_;
  /// For each site, its face if it is a neighbour; else anything.
  std::vector<int> faceOfSite_;
};

} // namespace powercells
