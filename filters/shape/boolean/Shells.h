#pragma once

#include "geometry/FacetTree.h"

#include <map>

namespace powercells {

/// For each shell that winds round a place, how many times it does.
using WindingNumbers = std::map<int, int>;

/// Closed rings or surfaces, which may cross themselves and each other. No two share a point.
template <int D>
struct Shells : Facets<D> {
  /// For each facet: its shell, and how many times it counts in that shell's winding number.
  std::vector<int> shellOf;
  std::vector<int> multiplicities;

  /// Adds facets as a shell of their own, with the next number.
  void append(const Facets<D>& facets, int multiplicity) {
    const int shell = shellOf.empty() ? 0 : shellOf.back() + 1;
    for (std::array<int, D> corners : facets.simplices) {
      for (int& corner : corners) {
        corner += count(this->points);
      }
      this->simplices.push_back(corners);
    }
    this->points.insert(this->points.end(), facets.points.begin(), facets.points.end());
    shellOf.resize(this->simplices.size(), shell);
    multiplicities.resize(this->simplices.size(), multiplicity);
  }

  /// For a step through a facet, which is +1 from its front to its back.
  void cross(int facet, int step, WindingNumbers& windings) const {
    if ((windings[shellOf[facet]] += step * multiplicities[facet]) == 0) {
      windings.erase(shellOf[facet]);
    }
  }

  /// The tree has the same facets, though its points may have moved.
  WindingNumbers windingsAt(const Vector<D>& place, const FacetTree<D>& tree, int axis = 0,
                            int leftOut = -1) const {
    WindingNumbers windings;
    for (const int facet : tree.facetsAlong(place, axis)) {
      if (facet != leftOut) {
        cross(facet, areaVectorOf(tree.facets().cornersOf(facet))[axis] > 0 ? 1 : -1, windings);
      }
    }
    return windings;
  }
};

/// For each facet, how many of those with its corners are wound as it is, less those that are not.
/// Only the first of them gets that number, and the others 0.
template <int D>
std::vector<int> netMultiplicitiesOf(const Facets<D>& facets);

/// A facet at a ridge that is not used as often one way as the other, for each such ridge.
template <int D>
std::vector<int> unbalancedAmong(const Facets<D>& facets);

} // namespace powercells
