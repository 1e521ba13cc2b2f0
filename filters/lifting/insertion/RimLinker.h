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
    // A closed rim has as many vertices as edges in 2D, and Euler's formula gives them in 3D.
    if ((D == 2 ? placeCount : placeCount / 2 + 2) < side) {
      linkThroughTable(simplices, places, placeCount);
    } else {
      linkBySorting(simplices, places, placeCount);
    }
  }

private:
  static constexpr int side = 64;

  /// The ridge opposite the k-th corner of a rim facet, as this simplex runs through it.
  static std::pair<int, int> ridge(const std::array<int, D>& rim, int k) {
    if constexpr (D == 3) {
      return {rim[(k + 1) % 3], rim[(k + 2) % 3]};
    } else {
      return k == 0 ? std::pair(rim[1], side - 1) : std::pair(side - 1, rim[0]);
    }
  }

  void linkThroughTable(Simplex<D>* simplices, const int* places, int placeCount) {
    // Number the rim's sites from 0. A stale label is one that does not point back to its site.
    std::array<int, side> labelled;
    labelled.fill(-1);
    std::array<std::array<int, D>, std::size_t{2} * side> rims;
    int labelCount = 0;
    for (int n = 0; n < placeCount; ++n) {
      for (int k = 0; k < D; ++k) {
        const int site = simplices[places[n]].sites[k + 1];
        const bool isNew = labelled[labels_[site]] != site;
        const int label = isNew ? labelCount : labels_[site];
        labelCount += static_cast<int>(isNew);
        labels_[site] = static_cast<std::uint8_t>(label);
        labelled[label] = site;
        rims[n][k] = label;
      }
      for (int k = 0; k < D; ++k) {
        const auto [from, to] = ridge(rims[n], k);
        table_[from][to] = FacetLink(places[n], k + 1);
      }
    }
    for (int n = 0; n < placeCount; ++n) {
      for (int k = 0; k < D; ++k) {
        const auto [from, to] = ridge(rims[n], k);
        simplices[places[n]].across[k + 1] = table_[to][from];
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
  std::array<std::array<FacetLink, side>, side> table_;
};

} // namespace powercells
