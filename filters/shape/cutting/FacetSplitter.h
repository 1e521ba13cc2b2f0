#pragma once

#include "shape/cutting/CellPlanes.h"
#include "shape/cutting/FacetPiece.h"

namespace powercells {

/// Finds all the pieces of a facet at once, where they are few, all reach its rim, and their cells'
/// planes leave no doubt of a corner. Each thread needs its own.
///
/// It follows the facet's rim from cell to cell, and then joins the borders that it has crossed.
/// Cells are convex, so a piece lies in its cell if its corners do, and each corner is found and
/// tested once for all its pieces.
template <int D>
class alignas(64) FacetSplitter {
public:
  explicit FacetSplitter(const Neighbours<D>& neighbours) : neighbours_(neighbours) {}

  /// Starts from a cell that is not known to be empty, and leaves there one that is nearer the
  /// facet. Returns false, and adds nothing, if it gives up.
  bool split(const Facet<D>& facet, int index, int& cell, PieceList<D>& list);

private:
  static constexpr int mostCrossings = 10;

  /// A corner of one piece.
  struct Node {
    Vector<D> position;
    int line;
    int next;
  };

  /// The end of a border that has not been followed into the facet yet.
  struct Border {
    /// The nodes at which the rim leaves one cell and enters the other.
    int leaving;
    int entering;
    int cellBefore;
    int cellAfter;
  };

  struct Ring {
    int first;
    int cell;
  };

  /// A ball within a cell. Where facets are much smaller than cells, most lie in that of one
  /// before.
  struct Clearing {
    int cell = -1;
    Vector<D> centre = Vector<D>::Zero();
    double squaredRadius = 0;

    bool holds(const Facet<D>& facet) const {
      double farthest = 0;
      for (const Vector<D>& corner : facet) {
        farthest = std::max(farthest, (corner - centre).squaredNorm());
      }
      return farthest < squaredRadius;
    }
  };

  /// It lasts until the next call.
  const CellPlanes<D>& planesOf(int cell);
  int addNode(const Vector<D>& position, int line, int next);
  bool findOwnerOf(const Vector<D>& point, int& cell);
  bool followEdge(const Facet<D>& facet, int from, int& cell);
  bool addPieces(const Facet<D>& facet, int index, PieceList<D>& list);
  bool joinBorders(const Facet<D>& facet);
  bool meetWithin(const Facet<D>& facet, Border& first, const Border& second);

  const Neighbours<D>& neighbours_;
  /// Of the cells last met, each in a place that follows from its index.
  std::array<CellPlanes<D>, 32> recent_;
  Clearing clearing_;
  /// A crossing has two, and a meeting of borders three.
  std::array<Node, D + 5 * mostCrossings> nodes_{};
  std::array<Border, mostCrossings> borders_{};
  std::array<Ring, mostCrossings + 1> rings_{};
  int nodeCount_ = 0;
  int borderCount_ = 0;
  int ringCount_ = 0;
};

} // namespace powercells
