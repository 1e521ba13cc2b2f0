#pragma once

#include "geometry/SimplexMesh.h"
#include "support/Execution.h"

namespace powercells {

/// Some things that were mended, and their length or area in all.
struct Tally {
  int count = 0;
  double size = 0;
};

/// Facets as a file has them: wound either way, and not yet known to meet.
template <int D>
struct Soup : Facets<D> {
  using Indices = std::array<int, std::size_t{D}>;

  /// For each facet, a part that is wound one way throughout, or −1. A part that bounds the shape
  /// from both of its sides has been crossed by another.
  std::vector<int> parts;

  void add(const Indices& corners, int part) {
    this->simplices.push_back(corners);
    parts.push_back(part);
  }

  void remove(const std::vector<bool>& isRemoved);

  /// Removes those with a corner twice, and equal ones in pairs: the two sides of a border.
  void cancelPairs();

  /// Gives points that are so near each other one index.
  void weld(double tolerance, const Execution& execution);
};

/// The indices of the facets that are left when equal ones cancel in pairs, rising.
template <int D>
std::vector<int> unpairedAmong(const Facets<D>& facets);

/// The same when the first of equal ones is left.
template <int D>
std::vector<int> distinctAmong(const Facets<D>& facets);

} // namespace powercells
