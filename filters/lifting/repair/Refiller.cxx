#include "lifting/repair/Refiller.h"

#include <algorithm>

namespace powercells {
namespace {

/// Beyond this the searches here, which are linear, would be slow.
constexpr int largestCavity = 400;

bool contains(const std::vector<int>& list, int value) {
  return std::find(list.begin(), list.end(), value) != list.end();
}

template <int D>
std::array<int, D> keyOf(std::array<int, D> facet) {
  if constexpr (D == 3) {
    std::rotate(facet.begin(), std::min_element(facet.begin(), facet.end()), facet.end());
  }
  return facet;
}

} // namespace

template <int D>
bool Refiller<D>::refillAround(int simplex, std::vector<int>& created) {
  cavity_ = {simplex};
  for (const FacetLink link : whole_.simplices()[simplex].across) {
    widen(link.simplex());
  }
  return refill(-1, created);
}

template <int D>
bool Refiller<D>::removePoint(int site, std::vector<int>& created) {
  cavity_ = {whole_.simplexAt(site)};
  for (int next = 0; next < count(cavity_) && next < largestCavity; ++next) {
    const Simplex<D>& simplex = whole_.simplices()[cavity_[next]];
    for (int corner = 0; corner <= D; ++corner) {
      widen(simplex.sites[corner] != site ? simplex.across[corner].simplex() : -1);
    }
  }
  return refill(site, created);
}

template <int D>
void Refiller<D>::widen(int simplex) {
  if (simplex >= 0 && !contains(cavity_, simplex)) {
    cavity_.push_back(simplex);
  }
}

template <int D>
bool Refiller<D>::refill(int excludedSite, std::vector<int>& created) {
  fresh_.resetLike(whole_);
  points_.clear();
  work_ += whole_.sites().wallCount();
  for (int before = 0; before < count(cavity_) && count(cavity_) < largestCavity;) {
    before = count(cavity_);
    if (!triangulateCavity(excludedSite)) {
      return false;
    }
    work_ += count(points_);
    matchRim();
    const auto isMatched = [](const RimFacet& facet) { return facet.match.exists(); };
    const bool allMatch = std::all_of(rim_.begin(), rim_.end(), isMatched);
    if (allMatch && floodWithinRim()) {
      replaceCavity(created);
      return true;
    }
    for (const RimFacet& facet : rim_) {
      widen(allMatch || !isMatched(facet) ? facet.outside.simplex() : -1);
    }
  }
  return false;
}

template <int D>
int Refiller<D>::freshSiteOf(int site) const {
  const auto position = std::find(points_.begin(), points_.end(), site) - points_.begin();
  return whole_.sites().isWall(site) ? site
                                     : whole_.sites().wallCount() + static_cast<int>(position);
}

/// Returns false if there are no points, or if they are too far apart on the torus.
template <int D>
bool Refiller<D>::triangulateCavity(int excludedSite) {
  const Sites<D>& sites = whole_.sites();
  const std::array<int, D + 1>& first = whole_.simplices()[cavity_[0]].sites;
  const Vector<D>& centre = sites.point(first[highestCorner<D>(first)]).position;
  for (const int index : cavity_) {
    Box<D> bounds;
    for (const int site : whole_.simplices()[index].sites) {
      if (!sites.isWall(site)) {
        const Vector<D> position = whole_.torus().nearest(sites.point(site).position, centre);
        bounds.extend(position);
        if (site != excludedSite && !contains(points_, site)) {
          points_.push_back(site);
          fresh_.add({position, sites.point(site).weight}, sites.rank(site));
        }
      }
    }
    if (!whole_.torus().fits(bounds)) {
      return false;
    }
  }
  fresh_.insertAdded(Execution());
  return !points_.empty();
}

template <int D>
void Refiller<D>::matchRim() {
  rim_.clear();
  for (const int index : cavity_) {
    const Simplex<D>& simplex = whole_.simplices()[index];
    for (int corner = 0; corner <= D; ++corner) {
      if (!contains(cavity_, simplex.across[corner].simplex())) {
        std::array<int, D> facet = facetOf<D>(simplex.sites, corner);
        std::transform(facet.begin(), facet.end(), facet.begin(),
                       [&](int site) { return freshSiteOf(site); });
        rim_.push_back({keyOf<D>(facet), simplex.across[corner], FacetLink::none()});
      }
    }
  }
  std::sort(rim_.begin(), rim_.end(), [](auto& a, auto& b) { return a.key < b.key; });
  for (int index = 0; index < count(fresh_.simplices()); ++index) {
    for (int corner = 0; corner <= D && !fresh_.simplices()[index].isRemoved(); ++corner) {
      if (const RimFacet* facet = rimFacetAt({index, corner})) {
        rim_[facet - rim_.data()].match = {index, corner};
      }
    }
  }
}

template <int D>
const typename Refiller<D>::RimFacet* Refiller<D>::rimFacetAt(FacetLink fresh) const {
  const auto key = keyOf<D>(facetOf<D>(fresh_.simplices()[fresh.simplex()].sites, fresh.corner()));
  const auto found =
      std::partition_point(rim_.begin(), rim_.end(), [&](auto& facet) { return facet.key < key; });
  return found != rim_.end() && found->key == key ? &*found : nullptr;
}

/// Returns false if the rim is tangled, so that it leaks or leaves out a point that is not hidden.
template <int D>
bool Refiller<D>::floodWithinRim() {
  filling_.clear();
  std::vector<bool> isFilled(fresh_.simplices().size());
  std::vector<bool> isReached(fresh_.sites().size());
  const auto fill = [&](int index) {
    if (!isFilled[index]) {
      isFilled[index] = true;
      filling_.push_back(index);
    }
  };
  for (const RimFacet& facet : rim_) {
    fill(facet.match.simplex());
  }
  for (int next = 0; next < count(filling_); ++next) {
    const Simplex<D>& simplex = fresh_.simplices()[filling_[next]];
    for (int corner = 0; corner <= D; ++corner) {
      isReached[simplex.sites[corner]] = true;
      if (rimFacetAt({filling_[next], corner}) == nullptr) {
        if (!simplex.across[corner].exists() || rimFacetAt(simplex.across[corner]) != nullptr) {
          return false;
        }
        fill(simplex.across[corner].simplex());
      }
    }
    if (!whole_.torus().fits(boundsOf<D>(fresh_.sites(), simplex.sites))) {
      return false;
    }
  }
  for (int site = fresh_.sites().wallCount(); site < fresh_.sites().size(); ++site) {
    if (!isReached[site] && fresh_.simplexAt(site) >= 0) {
      return false;
    }
  }
  return true;
}

template <int D>
void Refiller<D>::replaceCavity(std::vector<int>& created) {
  SimplexSlots slots = whole_.borrowSlots(std::max(0, count(filling_) - count(cavity_)));
  for (const int index : cavity_) {
    whole_.remove(index, slots);
  }
  std::vector<int> placeOf(fresh_.simplices().size());
  for (const int index : filling_) {
    std::array<int, D + 1> corners = fresh_.simplices()[index].sites;
    for (int& site : corners) {
      site = fresh_.sites().isWall(site) ? site : points_[site - fresh_.sites().wallCount()];
    }
    placeOf[index] = whole_.create(corners, slots);
    created.push_back(placeOf[index]);
  }
  for (const int index : filling_) {
    for (int corner = 0; corner <= D; ++corner) {
      const RimFacet* facet = rimFacetAt({index, corner});
      const FacetLink within = fresh_.simplices()[index].across[corner];
      whole_.link({placeOf[index], corner},
                  facet != nullptr ? facet->outside
                                   : FacetLink(placeOf[within.simplex()], within.corner()));
    }
  }
  whole_.returnSlots(slots);
}

template class Refiller<2>;
template class Refiller<3>;

} // namespace powercells
