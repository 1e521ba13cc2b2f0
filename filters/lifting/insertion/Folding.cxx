#include "lifting/insertion/Folding.h"

#include <algorithm>
#include <atomic>

namespace powercells {
namespace {

constexpr int foldsPerBlock = 1 << 14;

/// For each simplex, its index among those kept, or −1. The one kept of its translates has the
/// highest of its originals itself as a corner. Empty if a simplex is too wide.
template <int D>
Buffer<int> chooseTranslates(const Simplices<D>& simplices, const Sites<D>& sites,
                             const Torus<D>& torus, int firstCopy,
                             const std::vector<int>& originals, const Execution& execution) {
  Buffer<int> newIndex(simplices.size());
  std::atomic<bool> allFit = true;
  execution.forEach(count(simplices), foldsPerBlock, [&](int index) {
    newIndex[index] = -1;
    if (simplices[index].isRemoved()) {
      return;
    }
    const std::array<int, D + 1>& corners = simplices[index].sites;
    const auto byOriginal = [&](int a, int b) { return originals[a] < originals[b]; };
    const auto [lowest, highest] = std::minmax_element(corners.begin(), corners.end(), byOriginal);
    const auto isOriginal = [&](int site) { return site < firstCopy && !sites.isWall(site); };
    if (originals[*lowest] >= 0 && std::any_of(corners.begin(), corners.end(), isOriginal)) {
      newIndex[index] = isOriginal(*highest) ? 0 : -1;
      if (!torus.fits(boundsOf<D>(sites, corners))) {
        allFit = false;
      }
    }
  });
  int kept = 0;
  for (int& index : newIndex) {
    index = index < 0 ? -1 : kept++;
  }
  return allFit ? newIndex : Buffer<int>();
}

} // namespace

template <int D>
bool foldSimplices(Simplices<D>& simplices, const Sites<D>& sites, const Torus<D>& torus,
                   int firstCopy, const std::vector<int>& originals, const Execution& execution) {
  const Buffer<int> newIndex =
      chooseTranslates(simplices, sites, torus, firstCopy, originals, execution);
  if (newIndex.empty()) {
    return false;
  }
  // A facet whose neighbour is dropped meets a translate of it, known by the same originals.
  using OpenFacet = std::pair<std::array<int, D>, FacetLink>;
  std::vector<std::vector<OpenFacet>> openByBlock(blockCount(count(simplices), foldsPerBlock));
  execution.forEachBlock(count(simplices), foldsPerBlock, [&](const Block& block) {
    for (int index = block.begin; index < block.end; ++index) {
      if (newIndex[index] < 0) {
        continue;
      }
      Simplex<D>& simplex = simplices[index];
      for (int& site : simplex.sites) {
        site = originals[site];
      }
      for (int corner = 0; corner <= D; ++corner) {
        FacetLink& link = simplex.across[corner];
        link = {newIndex[link.simplex()], link.corner()};
        if (!link.exists()) {
          std::array<int, D> key = facetOf<D>(simplex.sites, corner);
          std::sort(key.begin(), key.end());
          openByBlock[block.index].emplace_back(key, FacetLink(newIndex[index], corner));
        }
      }
    }
  });
  int kept = 0;
  for (int index = 0; index < count(simplices); ++index) {
    if (newIndex[index] >= 0) {
      simplices[kept++] = simplices[index];
    }
  }
  resizeAndRelease(simplices, kept);
  linkEqualKeys<D>(joined(openByBlock), simplices.data());
  return true;
}

POWERCELLS_INSTANTIATE(foldSimplices);

} // namespace powercells
