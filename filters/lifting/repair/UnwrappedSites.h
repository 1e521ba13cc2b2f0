#pragma once

#include "lifting/insertion/Triangulation.h"

#include <vector>

namespace powercells {

/// A few sites of a triangulation, copied to lie together where they are apart on its torus, so
/// that the predicates apply to them. Walls keep their numbers, and without a torus all do.
template <int D>
class UnwrappedSites {
public:
  explicit UnwrappedSites(const Triangulation<D>& whole)
      : whole_(whole), repeats_(whole.torus().repeats()),
        sites_(repeats_ ? whole.sites().wallsOnly() : Sites<D>()) {}

  const Sites<D>& sites() const { return repeats_ ? sites_ : whole_.sites(); }

  /// Starts again with the corners of a simplex, and returns their numbers here.
  std::array<int, D + 1> load(std::array<int, D + 1> corners) {
    if (!repeats_) {
      return corners;
    }
    sites_.truncate(sites_.wallCount());
    const Vector<D>& centre = whole_.sites().point(corners[highestCorner<D>(corners)]).position;
    for (int& site : corners) {
      site = add(site, centre);
    }
    return corners;
  }

  /// Adds the copy of a site that is nearest to a place, and returns its number here.
  int add(int site, Vector<D> near) {
    if (!repeats_ || sites_.isWall(site)) {
      return site;
    }
    const WeightedPoint<D>& point = whole_.sites().point(site);
    sites_.add({whole_.torus().nearest(point.position, near), point.weight},
               whole_.sites().rank(site));
    return sites_.size() - 1;
  }

private:
  const Triangulation<D>& whole_;
  bool repeats_;
  Sites<D> sites_;
};

} // namespace powercells
