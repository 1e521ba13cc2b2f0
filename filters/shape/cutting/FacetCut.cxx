#include "shape/cutting/FacetCut.h"

#include <numeric>

namespace powercells {
namespace {

/// Goes through the cells that have a piece of a facet. Each thread needs its own.
template <int D>
class FacetWalker {
public:
  explicit FacetWalker(const Neighbours<D>& neighbours)
      : clipper_(neighbours), firstSite_(neighbours.siteOf(0)),
        lastFacetIn_(neighbours.cellCount(), -1) {}

  /// Returns false if that cell has no piece. The pieces do not yet point to their corners.
  bool cutFrom(int first, const Facet<D>& facet, int index, std::vector<PieceCorner<D>>& corners,
               std::vector<FacetPiece<D>>& pieces) {
    for (waiting_.assign(1, first); !waiting_.empty();) {
      const int cell = waiting_.back();
      waiting_.pop_back();
      const int size = clipper_.clip(facet, cell, corners);
      if (size == 0 && cell == first) {
        return false;
      }
      lastFacetIn_[cell] = index;
      if (size > 0) {
        FacetPiece<D>& piece = pieces.emplace_back();
        piece.corners.length = size;
        piece.facet = index;
        piece.cell = cell;
      }
      for (auto corner = corners.end() - size; corner != corners.end(); ++corner) {
        if (corner->line >= 0 &&
            std::exchange(lastFacetIn_[corner->line - firstSite_], index) != index) {
          waiting_.push_back(corner->line - firstSite_);
        }
      }
    }
    return true;
  }

  FacetClipper<D>& clipper() { return clipper_; }

private:
  FacetClipper<D> clipper_;
  int firstSite_;
  std::vector<int> lastFacetIn_;
  std::vector<int> waiting_;
};

} // namespace

template <int D>
void FacetCut<D>::update(const Neighbours<D>& neighbours, const Facets<D>& facets,
                         const std::vector<int>& order, const Execution& execution) {
  int anyCell = 0;
  while (neighbours.isKnownEmpty(anyCell)) {
    ++anyCell;
  }
  const int blockSize = std::clamp(facets.size() / 128, 1, 4096);
  batches_.resize(blockCount(facets.size(), blockSize));
  lastCells_.resize(facets.size(), -1);
  std::vector<FacetWalker<D>> walkers(execution.threads(), FacetWalker<D>(neighbours));
  execution.forEachBlock(facets.size(), blockSize, [&](const Block& block) {
    Batch batch = std::move(batches_[block.index]);
    batch.corners.clear();
    batch.pieces.clear();
    FacetWalker<D>& walker = walkers[block.worker];
    for (int k = block.begin, near = anyCell; k < block.end; near = lastCells_[k++]) {
      prefetch(&facets.simplices[order[std::min(k + 8, block.end - 1)]]);
      for (const int point : facets.simplices[order[std::min(k + 4, block.end - 1)]]) {
        prefetch(&facets.points[point]);
      }
      const Facet<D> facet = facets.cornersOf(order[k]);
      int& cell = lastCells_[k];
      const bool isKnown =
          cell >= 0 && cell < neighbours.cellCount() && !neighbours.isKnownEmpty(cell);
      if (!walker.cutFrom(cell = isKnown ? cell : near, facet, order[k], batch.corners,
                          batch.pieces)) {
        cell = walker.clipper().ownerOfFirstCorner(facet, k == block.begin ? cell : near);
        walker.cutFrom(cell, facet, order[k], batch.corners, batch.pieces);
      }
    }
    PieceCorner<D>* next = batch.corners.data();
    for (FacetPiece<D>& piece : batch.pieces) {
      piece.corners.first = std::exchange(next, next + piece.corners.size());
    }
    batches_[block.index] = std::move(batch);
  });
  sortByCell(neighbours.cellCount());
}

template <int D>
void FacetCut<D>::sortByCell(int cellCount) {
  starts_.assign(cellCount + 2, 0);
  for (const Batch& batch : batches_) {
    for (const FacetPiece<D>& piece : batch.pieces) {
      ++starts_[piece.cell + 2];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  pieces_.resize(starts_.back());
  for (const Batch& batch : batches_) {
    for (const FacetPiece<D>& piece : batch.pieces) {
      pieces_[starts_[piece.cell + 1]++] = piece;
    }
  }
}

template class FacetCut<2>;
template class FacetCut<3>;

} // namespace powercells
