#pragma once

#include "shape/cutting/FacetPiece.h"
#include "shape/cutting/Neighbours.h"

namespace powercells {

/// Facets cut by a diagram that is not periodic. It keeps its memory.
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
  void sortByCell(int cellCount);

  /// For each batch, the cell in which it last started.
  std::vector<int> firstCells_;
  std::vector<PieceList<D>> batches_;
  std::vector<FacetPiece<D>> pieces_;
  std::vector<int> starts_;
};

} // namespace powercells
