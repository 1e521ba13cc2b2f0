#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Compiler.h"
#include "support/Span.h"

#include <utility>

namespace powercells {

/// A corner of the piece that a cell has of a facet.
template <int D>
struct PieceCorner {
  Vector<D> position;
  /// What the piece's edge from here lies on or, in 2D, what ends the piece here. See Bisectors.h.
  int line;
  /// Its index in a mesh for output, once there is one.
  int point;
};

/// The convex part that a cell has of a facet.
template <int D>
struct FacetPiece {
  /// They turn as the facet's do.
  Span<PieceCorner<D>> corners;
  int facet;
  int cell;

  /// Calls visit(facet) for the simplices that make it up.
  template <typename Visit>
  void forEachFacet(const Visit& visit) const {
    for (int last = D - 1; last < corners.size(); ++last) {
      Facet<D> facet;
      facet[0] = corners[0].position;
      for (int k = 1; k < D; ++k) {
        facet[k] = corners[last + k - (D - 1)].position;
      }
      visit(facet);
    }
  }
};

/// Gathers the pieces of some facets. It keeps its memory.
template <int D>
class PieceList {
public:
  void clear() {
    corners_.clear();
    pieces_.clear();
    firstCorner_ = 0;
  }

  // Both write in place, since copying what has just been written in parts stalls the processor.

  POWERCELLS_INLINE void addCorner(const Vector<D>& position, int line) {
    PieceCorner<D>& corner = corners_.emplace_back();
    corner.position = position;
    corner.line = line;
    corner.point = -1;
  }

  /// Of the corners added since the last.
  POWERCELLS_INLINE void endPiece(int facet, int cell) {
    FacetPiece<D>& piece = pieces_.emplace_back();
    piece.corners.length = count(corners_) - std::exchange(firstCorner_, count(corners_));
    piece.facet = facet;
    piece.cell = cell;
  }

  /// Lets the pieces point to their corners, once no more will come.
  void finish() {
    PieceCorner<D>* next = corners_.data();
    for (FacetPiece<D>& piece : pieces_) {
      piece.corners.first = std::exchange(next, next + piece.corners.size());
    }
  }

  const std::vector<FacetPiece<D>>& pieces() const { return pieces_; }

private:
  std::vector<PieceCorner<D>> corners_;
  std::vector<FacetPiece<D>> pieces_;
  int firstCorner_ = 0;
};

} // namespace powercells
