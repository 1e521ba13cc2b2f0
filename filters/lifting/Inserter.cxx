#include "lifting/Inserter.h"

#include "lifting/Predicates.h"
#include "support/Error.h"

namespace powercells {

template <int D>
Inserter<D>::Inserter(const Sites<D>& sites, std::vector<Simplex<D>>& simplices)
    : sites_(sites), simplices_(simplices), linker_(sites.size()) {
  while (simplices_[last_].isRemoved()) {
    ++last_;
  }
}

template <int D>
void Inserter<D>::insert(int site) {
  last_ = locate(site);
  if (conflicts<D>(sites_, simplices_[last_].sites, site)) {
    digCavity(last_, site);
    fillCavity(site);
  }
}

/// Walks across any facet that has the point beyond it. In a regular triangulation such a walk
/// cannot go round in a circle (Edelsbrunner 1990).
template <int D>
int Inserter<D>::locate(int site) const {
  int current = last_;
  int entry = -1;
  for (int corner = 0; corner <= D;) {
    const Simplex<D>& simplex = simplices_[current];
    if (corner != entry && orientation<D>(sites_, facetOf<D>(simplex.sites, corner), site) < 0) {
      current = simplex.across[corner].simplex();
      entry = simplex.across[corner].corner();
      corner = 0;
    } else {
      ++corner;
    }
  }
  return current;
}

template <int D>
void Inserter<D>::digCavity(int first, int site) {
  rim_.clear();
  simplices_[first].toggleRemoved();
  free_.push_back(first);
  for (int next = count(free_) - 1; next < count(free_); ++next) {
    Simplex<D> simplex = simplices_[free_[next]];
    simplex.toggleRemoved();
    for (int corner = 0; corner <= D; ++corner) {
      const FacetLink link = simplex.across[corner];
      if (link.exists()) {
        Simplex<D>& neighbour = simplices_[link.simplex()];
        if (neighbour.isRemoved()) {
          continue;
        }
        if (conflicts<D>(sites_, neighbour.sites, site)) {
          neighbour.toggleRemoved();
          free_.push_back(link.simplex());
          continue;
        }
      }
      rim_.push_back({facetOf<D>(simplex.sites, corner), link});
    }
  }
}

template <int D>
void Inserter<D>::fillCavity(int site) {
  while (free_.size() < rim_.size()) {
    if (count(simplices_) == FacetLink::maximumSimplices) {
      throw InputError("The diagram has more than ", FacetLink::maximumSimplices,
                       " vertices. Use fewer seeds.");
    }
    free_.push_back(count(simplices_));
    simplices_.emplace_back();
  }
  const int* places = &free_[free_.size() - rim_.size()];
  for (int n = 0; n < count(rim_); ++n) {
    const RimFacet& facet = rim_[n];
    Simplex<D>& simplex = simplices_[places[n]];
    simplex.sites[0] = site;
    std::copy(facet.sites.begin(), facet.sites.end(), simplex.sites.begin() + 1);
    simplex.across[0] = facet.outside;
    if (facet.outside.exists()) {
      simplices_[facet.outside.simplex()].across[facet.outside.corner()] = FacetLink(places[n], 0);
    }
  }
  linker_.link(simplices_, places, count(rim_));
  last_ = places[0];
  free_.resize(free_.size() - rim_.size());
}

template class Inserter<2>;
template class Inserter<3>;

} // namespace powercells
