#pragma once

#include "diagram/PowerDiagram.h"
#include "support/Span.h"

#include <vector>

namespace powercells {

/// A face of a cell: an edge in 2D, a polygon in 3D.
struct Face {
  /// The site on the other side.
  int neighbour;
  /// The face's vertices, as simplices. They run anticlockwise round the cell in 2D, and
  /// anticlockwise as seen from outside in 3D. Where sites tie, some are at one place. In 3D
  /// those of a cell's next face follow them.
  const int* vertices;
  int size;
};

/// The faces of one cell after another. Each thread needs its own.
template <int D>
class alignas(64) CellFaces {
public:
  explicit CellFaces(const PowerDiagram<D>& diagram) : diagram_(diagram) {}

  /// Finds the faces of a cell. An empty cell has none.
  const CellFaces& of(int cell);

  const Face* begin() const { return faces_.data(); }
  const Face* end() const { return faces_.data() + faceCount_; }
  const PowerDiagram<D>& diagram() const { return diagram_; }
  int cell() const { return cell_; }

  /// All of the cell's, each once.
  Span<const int> vertices() const {
    return {(D == 2 ? corners_ : vertices_).data(), vertexCount_};
  }

  /// Where one of those is.
  Vector<D> placeOf(int vertex) const {
    const Vector<D>& place = diagram_.vertices()[vertex];
    return isNearASeam_ ? diagram_.vertexBeside(cell_, place) : place;
  }
  Vector<D> corner(const Face& face, int k) const { return placeOf(face.vertices[k]); }

  Box<D> boundsOf(const Face& face) const {
    Box<D> bounds;
    for (int k = 0; k < face.size; ++k) {
      bounds.extend(corner(face, k));
    }
    return bounds;
  }

  Box<D> bounds() const {
    Box<D> all;
    for (const int vertex : vertices()) {
      all.extend(placeOf(vertex));
    }
    return all;
  }

  /// It points outward, and has any length.
  Vector<D> normalOf(const Face& face) const {
    const Sites<D>& sites = diagram_.sites();
    return sites.isWall(face.neighbour)
               ? sites.wall(face.neighbour).normal
               : diagram_.positionBeside(cell_, face.neighbour) - diagram_.positionOf(cell_);
  }

private:
  /// Each returns false if the buffers are too small.
  bool walkRoundSite(int site, int first);
  bool walkRoundEdges(int site, int first);

  const PowerDiagram<D>& diagram_;
  int cell_ = 0;
  bool isNearASeam_ = false;
  int faceCount_ = 0;
  std::vector<Face> faces_;
  /// The vertices of one face after another.
  std::vector<int> corners_;
  std::vector<int> vertices_;
  int vertexCount_ = 0;
  /// For each face, the site beyond it and a simplex that has its edge.
  struct Start {
    int neighbour;
    int simplex;
  };
  std::vector<Start> starts_;
  /// For each site, the last walk that met it.
  std::vector<int> lastVisitOf_;
  int visitCount_ = 0;
};

} // namespace powercells
