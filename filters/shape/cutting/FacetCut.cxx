#include "shape/cutting/FacetCut.h"

#include "shape/cutting/FacetClipper.h"
#include "shape/cutting/FacetSplitter.h"

#include <numeric>

namespace powercells {
namespace {

/// Cuts one facet after another. Each thread needs its own.
template <int D>
class FacetCutter {
public:
  explicit FacetCutter(const Neighbours<D>& neighbours)
      : splitter_(neighbours), clipper_(neighbours), firstSite_(neighbours.siteOf(0)),
        lastFacetIn_(neighbours.cellCount(), -1) {}

  // Both start from a cell that is not known to be empty.

  int ownerOfFirstCorner(const Facet<D>& facet, int cell) {
    return clipper_.ownerOfFirstCorner(facet, cell);
  }

  /// Returns a cell that has a piece.
  int cut(const Facet<D>& facet, int index, int cell, PieceList<D>& list) {
    if (!splitter_.split(facet, index, cell, list) && !clipFrom(cell, facet, index, list)) {
      cell = clipper_.ownerOfFirstCorner(facet, cell);
      clipFrom(cell, facet, index, list);
    }
    return cell;
  }

private:
  /// Walks to the neighbours that each piece borders on (Yan and others 2009). Returns false if
  /// the first cell has no piece.
  bool clipFrom(int first, const Facet<D>& facet, int index, PieceList<D>& list) {
    if (!clipper_.clip(facet, index, first, list, waiting_)) {
      return false;
    }
    lastFacetIn_[first] = index;
    while (!waiting_.empty()) {
      const int cell = waiting_.back() - firstSite_;
      waiting_.pop_back();
      if (std::exchange(lastFacetIn_[cell], index) != index) {
        clipper_.clip(facet, index, cell, list, waiting_);
      }
    }
    return true;
  }

  FacetSplitter<D> splitter_;
  FacetClipper<D> clipper_;
  int firstSite_;
  std::vector<int> lastFacetIn_;
  /// Sites.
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
  firstCells_.resize(batches_.size(), anyCell);
  std::vector<FacetCutter<D>> cutters(execution.threads(), FacetCutter<D>(neighbours));
  execution.forEachBlock(facets.size(), blockSize, [&](const Block& block) {
    PieceList<D> batch = std::move(batches_[block.index]);
    batch.clear();
    FacetCutter<D>& cutter = cutters[block.worker];
    // The owner does not depend on where the search starts, so the last update leaves no trace.
    int& first = firstCells_[block.index];
    const bool isKnown = first < neighbours.cellCount() && !neighbours.isKnownEmpty(first);
    first =
        cutter.ownerOfFirstCorner(facets.cornersOf(order[block.begin]), isKnown ? first : anyCell);
    for (int k = block.begin, cell = first; k < block.end; ++k) {
      prefetch(&facets.simplices[order[std::min(k + 8, block.end - 1)]]);
      for (const int point : facets.simplices[order[std::min(k + 4, block.end - 1)]]) {
        prefetch(&facets.points[point]);
      }
      cell = cutter.cut(facets.cornersOf(order[k]), order[k], cell, batch);
    }
    batch.finish();
    batches_[block.index] = std::move(batch);
  });
  sortByCell(neighbours.cellCount());
}

template <int D>
void FacetCut<D>::sortByCell(int cellCount) {
  starts_.assign(cellCount + 2, 0);
  for (const PieceList<D>& batch : batches_) {
    for (const FacetPiece<D>& piece : batch.pieces()) {
      ++starts_[piece.cell + 2];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  pieces_.resize(starts_.back());
  for (const PieceList<D>& batch : batches_) {
    for (const FacetPiece<D>& piece : batch.pieces()) {
      pieces_[starts_[piece.cell + 1]++] = piece;
    }
  }
}

template class FacetCut<2>;
template class FacetCut<3>;

} // namespace powercells
