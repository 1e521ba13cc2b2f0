#pragma once

#include "shape/cutting/FacetClipper.h"

namespace powercells {

/// The convex part that a cell has of a facet.
template <int D>
struct FacetPiece {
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

/// Facets cut by a diagram that is not periodic. From one cell that has a piece of a facet it walks
/// to the neighbours that each piece borders on (Yan and others 2009). It keeps its memory.
template <int D>
class FacetCut {
public:
  /// The order should keep facets that are near each other together.
  void update(const Neighbours<D>& neighbours, const Facets<D>& facets,
              const std::vector<int>& order, const Execution& execution);

  /// In that order.
  Span<const FacetPiece<D>> piecesOf(int cell) const {
    return {pieces_.data() + starts_[cell], starts_[cell + 1] - starts_[cell]};
  }
  const std::vector<FacetPiece<D>>& pieces() const { return pieces_; }

private:
  struct Batch {
    std::vector<PieceCorner<D>> corners;
    std::vector<FacetPiece<D>> pieces;
  };

  void sortByCell(int cellCount);

  /// For each facet in the order, a cell that had a piece of it, and is likely to have one again.
  std::vector<int> lastCells_;
  std::vector<Batch> batches_;
  std::vector<FacetPiece<D>> pieces_;
  std::vector<int> starts_;
};

} // namespace powercells
