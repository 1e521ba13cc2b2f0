#pragma once

#include "lifting/predicates/Simplex.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace powercells {

/// Links to each other the simplices that fill a cavity. Each has the new point at corner 0 and a
/// facet of the cavity's rim opposite. Neighbours run through the ridge that they share (an edge in
/// 3D) in opposite directions, so each finds the other in a table of ridges.
template <int D>
class RimLinker {
public:
  void link(Simplex<D>* simplices, const int* places, int placeCount, int siteCount) {
    labels_.resize(siteCount);
    if (D * placeCount < side) {
      linkThroughTable(simplices, places, placeCount);
    } else {
      linkBySorting(simplices, places, placeCount);
    }
  }

private:
  /// A label is a byte, and the last one is kept for 2D.
  static constexpr int side = 256;

  /// The ridge opposite the k-th corner of a rim facet, as this simplex runs through it.
  static std::pair<int, int> ridge(const std::array<int, D>& rim, int k) {
    if constexpr (D == 3) {
      return {rim[(k + 1) % 3], rim[(k + 2) % 3]};
    } else {
      return k == 0 ? std::pair(rim[1], side - 1) : std::pair(side - 1, rim[0]);
    }
  }

  void linkThroughTable(Simplex<D>* simplices, const int* places, int placeCount) {
    std::uint8_t* const labels = labels_.data();
    // A site's label is the last corner of the rim that has it. No step waits for an earlier one.
    std::array<std::array<int, D>, side / D> rims;
    for (int n = 0; n < placeCount; ++n) {
      for (int k = 0; k < D; ++k) {
        rims[n][k] = simplices[places[n]].sites[k + 1];
        labels[rims[n][k]] = static_cast<std::uint8_t>(D * n + k);
      }
    }
    std::array<FacetLink, side> links;
    for (int n = 0; n < placeCount; ++n) {
      for (int& corner : rims[n]) {
        corner = labels[corner];
      }
      for (int k = 0; k < D; ++k) {
        const auto [from, to] = ridge(rims[n], k);
        table_[from][to] = static_cast<std::uint8_t>(D * n + k);
        links[D * n + k] = FacetLink(places[n], k + 1);
      }
    }
    for (int n = 0; n < placeCount; ++n) {
      for (int k = 0; k < D; ++k) {
        const auto [from, to] = ridge(rims[n], k);
        simplices[places[n]].across[k + 1] = links[table_[to][from]];
      }
    }
  }

  static void linkBySorting(Simplex<D>* simplices, const int* places, int placeCount) {
    std::vector<std::pair<std::pair<int, int>, FacetLink>> ridges;
    for (int n = 0; n < placeCount; ++n) {
      for (int k = 0; k < D; ++k) {
        const auto [from, to] = ridge(facetOf<D>(simplices[places[n]].sites, 0), k);
        ridges.emplace_back(std::minmax(from, to), FacetLink(places[n], k + 1));
      }
    }
    linkEqualKeys<D>(std::move(ridges), simplices);
  }

  std::vector<std::uint8_t> labels_;
  /// For each ridge, the corner opposite it. Rows of a power of two would share cache sets.
  std::array<std::array<std::uint8_t, side + 64>, side> table_;
};

} // namespace powercells
