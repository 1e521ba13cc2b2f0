#pragma once

#include "lifting/insertion/ConeHull.h"
#include "lifting/insertion/SimplexSlots.h"
#include "lifting/predicates/Sites.h"
#include "lifting/predicates/Torus.h"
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
  /// Starts again with no points, within the walls of another.
  void resetLike(const Triangulation& other);

  /// Appends a point to the sites. See Sites::set for the rank.
  void add(const WeightedPoint<D>& point, Rank rank) { sites_.add(point, rank); }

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
  /// Returns the first of their sites.
  int insertAdded(const Execution& execution);

  const Sites<D>& sites() const { return sites_; }
  /// Includes removed simplices.
  const Simplices<D>& simplices() const { return simplices_; }
  /// A simplex that has this point, or −1.
  int simplexAt(int site) const { return static_cast<int>(simplexAt_[site]); }
  /// Repeats along no axis until the triangulation is folded.
  const Torus<D>& torus() const { return torus_; }

  /// Makes it a triangulation of the torus, which takes no more points. The sites from `firstCopy`
  /// on are copies of the `originals`, and the simplices around every point before them are
  /// complete, unless its original is −1. Returns false, and changes nothing, if a simplex is too
  /// wide.
  bool fold(const Torus<D>& torus, int firstCopy, const std::vector<int>& originals,
            const Execution& execution);

  // For repairs. They must leave it a regular triangulation.

  void move(int site, const WeightedPoint<D>& point) { sites_.set(site, point, sites_.rank(site)); }
  SimplexSlots borrowSlots(int wanted) { return unused_.lend<D>(wanted, simplices_); }
  void returnSlots(SimplexSlots& slots) { unused_.takeBack<D>(slots, simplices_); }

  /// Removes a simplex. Its points are left in none, until a new one has them.
  void remove(int index, SimplexSlots& slots) {
    setSimplexAtCorners(index, -1);
    simplices_[index].toggleRemoved();
    slots.freed.push_back(index);
  }

  /// Makes a simplex, not yet linked, and returns its index.
  int create(const std::array<int, D + 1>& corners, SimplexSlots& slots) {
    slots.free(1);
    const int index = slots.freed.back();
    slots.freed.pop_back();
    simplices_[index].sites = corners;
    setSimplexAtCorners(index, index);
    return index;
  }

  void link(FacetLink inside, FacetLink outside) {
    simplices_[inside.simplex()].across[inside.corner()] = outside;
    if (outside.exists()) {
      simplices_[outside.simplex()].across[outside.corner()] = inside;
    }
  }

private:
  void restart();
  void startWith(int site);
  void findSimplexAtEachSite(const Execution& execution);

  void setSimplexAtCorners(int index, int value) {
    for (const int site : simplices_[index].sites) {
      if (!sites_.isWall(site)) {
        simplexAt_[site] = value;
      }
    }
  }

  Sites<D> sites_;
  std::vector<ConeFacet<D>> corners_;
  Torus<D> torus_;
  Simplices<D> simplices_;
  SimplexSlots unused_;
  /// Unsigned, so that −1 is the largest.
  Buffer<unsigned> simplexAt_;
  int insertedCount_ = 0;
};

} // namespace powercells
