#pragma once

#include "lifting/ConeHull.h"
#include "lifting/Places.h"
#include "lifting/Sites.h"
#include "support/Execution.h"

#include <vector>

namespace powercells {

/// The regular triangulation of weighted points and the walls around them: the lower hull of their
/// lifting. Each simplex is a vertex of the power diagram within the walls, and each edge a face.
/// A point whose cell misses the domain is in no simplex.
template <int D>
class Triangulation {
public:
  /// Starts again with no points. `corners` is the cone hull of the walls.
  void reset(const std::vector<Wall<D>>& walls, const std::vector<ConeFacet<D>>& corners);

  /// Appends a point to the sites. See Sites::set for the rank.
  void add(const WeightedPoint<D>& point, int rank) { sites_.add(point, rank); }

  /// Appends points on all threads. pointAt(k) gives the k-th and its rank.
  template <typename PointAt>
  void add(int pointCount, const PointAt& pointAt, const Execution& execution) {
    const int first = sites_.extend(pointCount);
    execution.forEach(pointCount, 1 << 15, [&](int k) {
      const auto [point, rank] = pointAt(k);
      sites_.set(first + k, point, rank);
    });
  }

  /// Inserts the points added since the last call. It is fast if they came in spatial order.
  void insertAdded(const Execution& execution);

  const Sites<D>& sites() const { return sites_; }
  /// Includes removed simplices.
  const Simplices<D>& simplices() const { return simplices_; }
  /// A simplex that has this site, or −1.
  int simplexAt(int site) const { return static_cast<int>(simplexAt_[site]); }

private:
  void startWith(int site);
  void findSimplexAtEachSite(const Execution& execution);

  Sites<D> sites_;
  std::vector<ConeFacet<D>> corners_;
  Simplices<D> simplices_;
  Places unused_;
  /// Unsigned, so that −1 is the largest.
  Buffer<unsigned> simplexAt_;
  int insertedCount_ = 0;
};

} // namespace powercells
