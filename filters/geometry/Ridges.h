#pragma once

#include "geometry/SimplexMesh.h"

#include <cstdint>

namespace powercells {

/// One facet's use of a *ridge*: an edge of a triangle, or an end of a segment.
struct RidgeUse {
  /// Rising. In 2D they are the same.
  Edge points;
  int facet;
  /// The facet's corner that is not on it.
  std::int16_t opposite;
  /// Two facets that are wound alike use their ridge once each way.
  bool isForward;
};

/// Tells which facets meet.
template <int D>
class Ridges {
public:
  explicit Ridges(const Facets<D>& facets);

  /// Calls visit(firstUse, useCount) for each ridge.
  template <typename Visit>
  void forEach(const Visit& visit) const {
    for (int first = 0, next = 0; first < count(uses_); first = next) {
      while (next < count(uses_) && uses_[next].points == uses_[first].points) {
        ++next;
      }
      visit(&uses_[first], next - first);
    }
  }

  /// Those that an odd number of facets have.
  std::vector<Edge> open() const;

private:
  std::vector<RidgeUse> uses_;
};

/// The uses of a ridge in the order round it in which the inside lies after each forward one.
template <int D>
std::vector<RidgeUse> inTurn(const RidgeUse* uses, int useCount, const Facets<D>& facets);

/// The parts of some facets that hang together by ridges of just two.
struct Patches {
  std::vector<int> patchOf;
  int count = 0;
  /// The facets to turn over so that each patch is wound one way, that of most of its facets.
  std::vector<bool> isAgainst;
  /// A facet of a patch that has only one side, or −1.
  int twisted = -1;

  template <int D>
  static Patches of(const Facets<D>& facets, const Ridges<D>& ridges);
};

/// Turns over the facets that are against their patch.
template <int D>
Patches windAlike(Facets<D>& facets);

} // namespace powercells
