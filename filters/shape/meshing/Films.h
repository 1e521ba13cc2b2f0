#pragma once

#include "diagram/CellFaces.h"
#include "geometry/SimplexMesh.h"
#include "shape/cutting/FacetCut.h"

// Where a border runs along a facet, a tie or rounding may give a piece of the facet to the cell
// that lies outside the solid. Between that piece and the border the cell has a *film* with no
// thickness. The piece belongs to the cell behind it, and that much of the border to neither.

namespace powercells {

/// All that two cells, or a cell and a flat side of the solid, have in common: in 2D as its edges,
/// and in 3D as those of its boundary. It is wound outward from the generator's cell.
struct Outline {
  int generator;
  /// The other generator, which is the higher, or −1.
  int beyond;
  /// The solid's flat side, or −1. In 2D all of its boundary is one.
  int side;
  std::vector<Edge> edges;
};

/// Tells which of a cell's pieces have ties, and which are films. Each thread needs its own.
template <int D>
class FilmFinder {
public:
  explicit FilmFinder(const Facets<D>& facets) : facets_(facets) {}

  void goTo(const CellFaces<D>& faces);

  /// Whether a corner lies on a border that did not make it. That holds for every film.
  bool hasATie(const FacetPiece<D>& piece) const;

  /// The generator whose cell is right behind a piece, or −1 if the piece is no film.
  int generatorBehind(const FacetPiece<D>& piece) const;

private:
  struct Border {
    /// Of length 1, and outward.
    Vector<D> normal;
    Vector<D> vertex;
    int beyond;
  };

  bool liesOn(const PieceCorner<D>& corner, const Border& border) const {
    return std::abs(border.normal.dot(corner.position - border.vertex)) <= tolerance_;
  }

  const Facets<D>& facets_;
  double tolerance_ = 0;
  std::vector<Border> borders_;
};

/// Moves films from their cells to those behind them. A film is the outline of its piece, with that
/// cell's generator as `beyond`. Every cell stays closed, because the film is also taken from the
/// outline between the two.
void handOver(const std::vector<Outline>& films, std::vector<std::vector<Outline>>& byGenerator);

} // namespace powercells
