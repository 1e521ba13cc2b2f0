#include "lifting/insertion/Inserter.h"

#include "lifting/predicates/NeighbourConflicts.h"

namespace powercells {

/// Crosses any facet that has the point beyond it. In a regular triangulation such a walk cannot go
/// round in a circle (Edelsbrunner 1990).
template <int D>
POWERCELLS_FLATTEN int locate(const Sites<D>& sites, const Simplices<D>& simplices, int start,
                              int site, const Territory<D>& territory) {
  int current = start;
  int entry = -1;
  for (int corner = 0; corner <= D;) {
    const Simplex<D>& simplex = simplices[current];
    if (corner != entry && orientation<D>(sites, facetOf<D>(simplex.sites, corner), site) < 0) {
      current = simplex.across[corner].simplex();
      entry = simplex.across[corner].corner();
      corner = 0;
      if (!territory.holds(sites, simplices[current].sites[entry])) {
        return -1;
      }
    } else {
      ++corner;
    }
  }
  return current;
}

template <int D>
bool Inserter<D>::insert(int site) {
  const int first = locate(sites_, simplices_, last, site, territory);
  if (first < 0) {
    return false;
  }
  last = first;
  if (!conflicts<D>(sites_, simplices_[first].sites, site)) {
    return true;
  }
  if (!digCavity(first, site) || slots.size() + cavitySize_ < rimSize_) {
    for (int k = 0; k < cavitySize_; ++k) {
      simplices_[cavity_[k]].toggleRemoved();
    }
    return false;
  }
  slots.freed.insert(slots.freed.end(), cavity_.begin(), cavity_.begin() + cavitySize_);
  fillCavity(site);
  return true;
}

/// Works in waves, and tests all the neighbours of one wave before it looks at any result. The
/// tests then overlap in the processor, where a branch on each would make it wait for them one by
/// one.
template <int D>
bool Inserter<D>::digCavity(int first, int site) {
  simplices_[first].toggleRemoved();
  cavity_[0] = first;
  cavitySize_ = 1;
  rimSize_ = 0;
  for (int begin = 0, end = 1; begin < end; begin = std::exchange(end, cavitySize_)) {
    if (const int most = std::max(end, rimSize_) + (D + 1) * (end - begin); most >= count(rim_)) {
      cavity_.resize(2 * cavity_.size() + most);
      rim_.resize(cavity_.size());
      joining_.resize(cavity_.size());
    }
    const int joiningCount = testWave(begin, end, site);
    for (int k = 0; k < joiningCount; ++k) {
      Simplex<D>& neighbour = simplices_[joining_[k].simplex()];
      if (!territory.holds(sites_, neighbour.siteEvenIfRemoved(joining_[k].corner()))) {
        return false;
      }
      // It may have joined through another facet.
      cavity_[cavitySize_] = joining_[k].simplex();
      cavitySize_ += static_cast<int>(!neighbour.isRemoved());
      neighbour.sites[0] = ~neighbour.siteEvenIfRemoved(0);
      for (const FacetLink link : neighbour.across) {
        prefetch(simplices_.data() + std::max(link.simplex(), 0));
      }
    }
  }
  return true;
}

template <int D>
POWERCELLS_VECTORISED int Inserter<D>::testWave(int begin, int end, int site) {
  const Simplex<D>* const simplices = simplices_.data();
  RimFacet* rim = &rim_[rimSize_];
  FacetLink* joining = joining_.data();
  for (int next = begin; next < end; ++next) {
    const std::array<FacetLink, D + 1>& links = simplices[cavity_[next]].across;
    std::array<int, D + 1> corners = simplices[cavity_[next]].sites;
    corners[0] = ~corners[0];
    constexpr unsigned all = (2U << D) - 1;
    unsigned isOpen = all;
    FacetSets verdict{0, all};
    if (!sites_.isWall(detail::lowest(corners))) {
      std::array<int, D + 1> farCorners;
      POWERCELLS_UNROLL
      for (int k = 0; k <= D; ++k) {
        const Simplex<D>& beyond = simplices[links[k].simplex()];
        isOpen -= static_cast<unsigned>(beyond.isRemoved()) << k;
        farCorners[k] = beyond.siteEvenIfRemoved(links[k].corner());
      }
      verdict = quickConflictsBeyond<D>(sites_, corners, farCorners, site);
    }
    for (unsigned rest = verdict.doubtful & isOpen; rest != 0; rest &= rest - 1) {
      const int k = trailingZeros(rest);
      const bool isIn = links[k].exists() && isInCavity(links[k].simplex(), site);
      verdict.conflicting = (verdict.conflicting & ~(1U << k)) | static_cast<unsigned>(isIn) << k;
    }
    POWERCELLS_UNROLL
    for (int k = 0; k <= D; ++k) {
      *rim = {facetOf<D>(corners, k), links[k]};
      rim += (isOpen & ~verdict.conflicting) >> k & 1U;
      *joining = links[k];
      joining += (isOpen & verdict.conflicting) >> k & 1U;
    }
  }
  rimSize_ = static_cast<int>(rim - rim_.data());
  return static_cast<int>(joining - joining_.data());
}

template <int D>
POWERCELLS_NEVER_INLINE bool Inserter<D>::isInCavity(int simplex, int site) const {
  return simplices_[simplex].isRemoved() || conflicts<D>(sites_, simplices_[simplex].sites, site);
}

template <int D>
void Inserter<D>::fillCavity(int site) {
  slots.free(rimSize_);
  const int* taken = &slots.freed[slots.freed.size() - rimSize_];
  for (int n = 0; n < rimSize_; ++n) {
    const RimFacet& facet = rim_[n];
    Simplex<D>& simplex = simplices_[taken[n]];
    simplex.sites[0] = site;
    std::copy(facet.sites.begin(), facet.sites.end(), simplex.sites.begin() + 1);
    simplex.across[0] = facet.outside;
    if (facet.outside.exists()) {
      simplices_[facet.outside.simplex()].across[facet.outside.corner()] = FacetLink(taken[n], 0);
    }
  }
  linker_.link(simplices_.data(), taken, rimSize_, sites_.size());
  last = taken[0];
  slots.freed.resize(slots.freed.size() - rimSize_);
}

POWERCELLS_INSTANTIATE(locate);
template class Inserter<2>;
template class Inserter<3>;

} // namespace powercells
