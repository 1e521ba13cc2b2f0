#include "lifting/Triangulation.h"

#include "lifting/Inserter.h"
#include "support/Random.h"

#include <algorithm>

namespace powercells {
namespace {

/// Sorts sites into rounds, each a random sample several times the size of the one before. Chance
/// bounds the work, and the spatial order within a round keeps walks short and memory close
/// (Amenta, Choi and Rote 2003).
template <int D>
std::vector<std::vector<int>> insertionRounds(int first, int last) {
  constexpr int bitsPerRound = D;
  int roundCount = 1;
  for (int size = last - first; size > 32; size >>= bitsPerRound) {
    ++roundCount;
  }
  std::vector<std::vector<int>> rounds(roundCount);
  for (int site = first; site < last; ++site) {
    const int rarity = __builtin_ctzll(scramble(site) | 1ULL << 63U) / bitsPerRound;
    rounds[std::max(0, roundCount - 1 - rarity)].push_back(site);
  }
  return rounds;
}

} // namespace

template <int D>
void Triangulation<D>::reset(const std::vector<Wall<D>>& walls,
                             const std::vector<ConeFacet<D>>& corners) {
  sites_.reset(walls);
  corners_ = corners;
  simplices_.clear();
  insertedCount_ = sites_.size();
}

/// One point owns the whole domain, so it has a simplex for each corner.
template <int D>
void Triangulation<D>::startWith(int site) {
  // The cone hull orients the walls' inward normals, which in 3D is the wrong way round.
  const auto cornerOfRay = [](int k) { return D == 3 ? D - k : k + 1; };
  simplices_.resize(corners_.size());
  for (int index = 0; index < count(corners_); ++index) {
    Simplex<D>& simplex = simplices_[index];
    simplex.sites[0] = site;
    for (int k = 0; k < D; ++k) {
      const int neighbour = corners_[index].neighbours[k];
      const std::array<int, D>& links = corners_[neighbour].neighbours;
      const auto back =
          static_cast<int>(std::find(links.begin(), links.end(), index) - links.begin());
      simplex.sites[cornerOfRay(k)] = corners_[index].rays[k];
      simplex.across[cornerOfRay(k)] = FacetLink(neighbour, cornerOfRay(back));
    }
  }
}

template <int D>
void Triangulation<D>::insertAdded(const Execution& execution) {
  if (simplices_.empty() && insertedCount_ < sites_.size()) {
    startWith(insertedCount_++);
  }
  if (insertedCount_ < sites_.size()) {
    simplices_.reserve(static_cast<std::size_t>(sites_.size()) * (D == 2 ? 2 : 7));
    Inserter<D> inserter(sites_, simplices_);
    for (const std::vector<int>& round : insertionRounds<D>(insertedCount_, sites_.size())) {
      for (int n = 0; n < count(round); ++n) {
        if (n % 1024 == 1023) {
          execution.checkpoint();
        }
        inserter.insert(round[n]);
      }
    }
  }
  insertedCount_ = sites_.size();

  simplexAt_.assign(sites_.size(), -1);
  for (int index = 0; index < count(simplices_); ++index) {
    if (!simplices_[index].isRemoved()) {
      for (const int site : simplices_[index].sites) {
        simplexAt_[site] = index;
      }
    }
  }
}

template class Triangulation<2>;
template class Triangulation<3>;

} // namespace powercells
