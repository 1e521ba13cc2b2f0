#include "lifting/insertion/Inserter.h"

#include "lifting/predicates/Predicates.h"
#include "support/Lanes.h"

namespace powercells {
namespace {

/// What quickConflict gives for four simplices of points, with the same operations in each lane.
template <int D>
POWERCELLS_INLINE Lanes quickConflicts(const Sites<D>& sites,
                                       const std::array<const int*, 4>& simplices, int query) {
  const WeightedPoint<D>& origin = sites.point(query);
  Rectangle<Lanes, D + 1> rows;
  Lanes squaredReach = 0;
  Lanes weightSpread = 0;
  POWERCELLS_UNROLL
  for (int k = 0; k <= D; ++k) {
    const WeightedPoint<D>& a = sites.point(simplices[0][k]);
    const WeightedPoint<D>& b = sites.point(simplices[1][k]);
    const WeightedPoint<D>& c = sites.point(simplices[2][k]);
    const WeightedPoint<D>& d = sites.point(simplices[3][k]);
    Lanes squaredLength = 0;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      rows[k][axis] =
          Lanes(a.position[axis], b.position[axis], c.position[axis], d.position[axis]) -
          origin.position[axis];
      squaredLength += rows[k][axis] * rows[k][axis];
    }
    const Lanes weightGap = origin.weight - Lanes(a.weight, b.weight, c.weight, d.weight);
    rows[k][D] = squaredLength + weightGap;
    squaredReach = max(squaredReach, squaredLength);
    weightSpread = max(weightSpread, abs(weightGap));
  }
  const Lanes height = determinant<Lanes>(rows);
  const Lanes sign = (unlessBelow(height, 0, 2) - 1) * (D % 2 == 0 ? 1 : -1);
  const Lanes rounding =
      detail::squaredRounding<D, Lanes>(squaredReach, squaredReach + weightSpread);
  return sign - unlessBelow(rounding, height * height, sign);
}

} // namespace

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
  const int freedBefore = count(slots.freed);
  if (!digCavity(first, site) || slots.size() < rimSize_) {
    for (; count(slots.freed) > freedBefore; slots.freed.pop_back()) {
      simplices_[slots.freed.back()].toggleRemoved();
    }
    return false;
  }
  fillCavity(site);
  return true;
}

/// Works in waves, and tests all the neighbours of one wave before it looks at any result. The
/// tests then overlap in the processor, where a branch on each would make it wait for them one by
/// one.
template <int D>
POWERCELLS_VECTORISED bool Inserter<D>::digCavity(int first, int site) {
  std::vector<int>& cavity = slots.freed;
  rimSize_ = 0;
  simplices_[first].toggleRemoved();
  cavity.push_back(first);
  for (int next = count(cavity) - 1; next < count(cavity);) {
    const int waveSize = listOpenFacets(next);
    next = count(cavity);
    testWave(waveSize, site);
    for (int k = 0; k < waveSize; ++k) {
      const Probe& probe = wave_[k];
      if (probe.sign >= 0) {
        Simplex<D>& neighbour = simplices_[probe.outside.simplex()];
        if (neighbour.isRemoved()) {
          continue;
        }
        if (probe.sign > 0 || exactlyConflicts<D>(sites_, neighbour.sites, site)) {
          if (!territory.holds(sites_, neighbour.sites[probe.outside.corner()])) {
            return false;
          }
          neighbour.toggleRemoved();
          cavity.push_back(probe.outside.simplex());
          continue;
        }
      }
      std::array<int, D + 1> corners = simplices_[probe.inside.simplex()].sites;
      corners[0] = ~corners[0];
      rim_[rimSize_++] = {facetOf<D>(corners, probe.inside.corner()), probe.outside};
    }
  }
  return true;
}

template <int D>
void Inserter<D>::testWave(int size, int site) {
  // In 2D a wave would seldom fill the lanes.
  if constexpr (D == 2) {
    for (int k = 0; k < size; ++k) {
      const FacetLink link = wave_[k].outside;
      wave_[k].sign =
          link.exists() ? quickConflict<D>(sites_, simplices_[link.simplex()].sites, site) : -1;
    }
    return;
  }
  std::array<int, D + 1> none;
  none.fill(site);
  for (int first = 0; first < size; first += 4) {
    std::array<const int*, 4> beyond;
    POWERCELLS_UNROLL
    for (int lane = 0; lane < 4; ++lane) {
      const FacetLink link = wave_[std::min(first + lane, size - 1)].outside;
      beyond[lane] = link.exists() ? simplices_[link.simplex()].sites.data() : none.data();
    }
    const Lanes signs = quickConflicts<D>(sites_, beyond, site);
    POWERCELLS_UNROLL
    for (int lane = 0; lane < 4; ++lane) {
      const int* corners = beyond[lane];
      const bool hasWall =
          sites_.isWall(std::min({corners[0], corners[1], corners[2], corners[D]}));
      wave_[first + lane].sign =
          corners == none.data() ? -1 : static_cast<int>(!hasWall) * static_cast<int>(signs[lane]);
    }
  }
}

template <int D>
int Inserter<D>::listOpenFacets(int from) {
  const int most = (D + 1) * (count(slots.freed) - from);
  if (count(wave_) < most + 3 || count(rim_) < rimSize_ + most) {
    wave_.resize(std::max(count(wave_), 2 * most));
    rim_.resize(std::max(count(rim_), 2 * (rimSize_ + most)));
  }
  int size = 0;
  for (int next = from; next < count(slots.freed); ++next) {
    const int index = slots.freed[next];
    for (int corner = 0; corner <= D; ++corner) {
      const FacetLink link = simplices_[index].across[corner];
      wave_[size] = {FacetLink(index, corner), link, 0};
      size += static_cast<int>(!link.exists() || !simplices_[link.simplex()].isRemoved());
    }
  }
  return size;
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

template int locate(const Sites<2>&, const Simplices<2>&, int, int, const Territory<2>&);
template int locate(const Sites<3>&, const Simplices<3>&, int, int, const Territory<3>&);
template class Inserter<2>;
template class Inserter<3>;

} // namespace powercells
