#pragma once

#include "lifting/predicates/Sites.h"
#include "support/Execution.h"
#include "support/Span.h"

#include <vector>

namespace powercells {

/// Cells, each with the sites that may bound it. That is all that cutting facets needs to know of a
/// diagram. It keeps its memory.
template <int D>
class Neighbours {
public:
  virtual ~Neighbours() = default;

  const Sites<D>& sites() const { return *sites_; }
  double resolution() const { return resolution_; }

  int cellCount() const { return count(lists_); }
  int siteOf(int cell) const { return sites_->wallCount() + cell; }
  int cellOf(int site) const { return site - sites_->wallCount(); }
  const WeightedPoint<D>& pointOf(int cell) const { return sites_->point(siteOf(cell)); }
  /// −1 for a cell that has lost its generator.
  virtual int generatorOf(int cell) const = 0;
  /// An empty cell's list says nothing. A cell that is not known to be empty may still be so.
  virtual bool isKnownEmpty(int cell) const = 0;

  /// Without the walls.
  Span<const int> of(int cell) const { return lists_[cell]; }

  /// Up to this distance from its generator, no sites but those of its list bound a cell.
  double sureReachOf(int cell) const {
    return sureReaches_.empty() ? infinity : sureReaches_[cell];
  }

  /// For a point beyond that: appends all sites whose power there is least, or nearly so.
  virtual void addRivals(int /*cell*/, const Vector<D>& /*point*/,
                         std::vector<int>& /*sites*/) const {}

protected:
  /// Fills the lists of a block of cells from appendTo(cell, sites).
  template <typename AppendTo>
  void fillLists(const Block& block, const AppendTo& appendTo) {
    std::vector<int> sites = std::move(storage_[block.index]);
    sites.clear();
    for (int cell = block.begin; cell < block.end; ++cell) {
      const int before = count(sites);
      appendTo(cell, sites);
      lists_[cell].length = count(sites) - before;
    }
    for (int cell = block.begin, start = 0; cell < block.end; start += lists_[cell++].length) {
      lists_[cell].first = sites.data() + start;
    }
    storage_[block.index] = std::move(sites);
  }

  void reset(const Sites<D>& sites, double resolution, int cellCount, int blockSize) {
    sites_ = &sites;
    resolution_ = resolution;
    lists_.resize(cellCount);
    storage_.resize(blockCount(cellCount, blockSize));
  }

  std::vector<double> sureReaches_;

private:
  const Sites<D>* sites_ = nullptr;
  double resolution_ = 0;
  std::vector<Span<const int>> lists_;
  std::vector<std::vector<int>> storage_;
};

} // namespace powercells
