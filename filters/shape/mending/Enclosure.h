#pragma once

#include "shape/mending/Soup.h"

namespace powercells {

/// What facets enclose: all that lies within an odd number of them, whichever way each is wound.
/// If they cross each other, it is their union.
template <int D>
struct Enclosure {
  /// Closed, wound outward, and with no border between parts that touch. Empty if the facets are
  /// too open to enclose anything.
  Facets<D> boundary;
  bool crossesItself = false;
  /// The holes are counted even if they were too large to cap.
  Tally holes;
  Tally partitions;
  /// The size of the facets as they were given.
  double size = 0;

  /// Points are taken as they are if that leaves nothing to mend. Otherwise those that are within
  /// `rounding` of each other, or of an edge, are taken to meet. If the soup has no parts, they are
  /// found.
  static Enclosure of(Soup<D> soup, double rounding, const Execution& execution);

  /// Of that size, the most that holes may be.
  static constexpr double largestHoleShare = 0.1;
};

} // namespace powercells
