#include "lifting/repair/Flipper.h"

#include "lifting/predicates/Predicates.h"

#include <algorithm>

namespace powercells {
namespace {

/// The first simplex of a circuit, with the last site in place of its k-th.
template <int D>
std::array<int, D + 1> replaced(const std::array<int, D + 2>& circuit, int k) {
  std::array<int, D + 1> corners{};
  for (int corner = 0; corner <= D; ++corner) {
    corners[corner] = circuit[corner == k ? D + 1 : corner];
  }
  return corners;
}

} // namespace

template <int D>
void Flipper<D>::run(Job& job) {
  while (!job.suspects.empty()) {
    const int index = job.suspects.back();
    job.suspects.pop_back();
    if (!triangulation_.simplices()[index].isRemoved() && !mend(index, job)) {
      job.stuck.push_back(index);
    }
  }
}

template <int D>
bool Flipper<D>::mend(int index, Job& job) {
  const Simplex<D>& simplex = triangulation_.simplices()[index];
  const std::array<int, D + 1> local = unwrapped_.load(simplex.sites);
  Circuit circuit{};
  std::copy(simplex.sites.begin(), simplex.sites.end(), circuit.sites.begin());
  std::copy(local.begin(), local.end(), circuit.local.begin());
  bool isRegular = true;
  for (int corner = 0; corner <= D; ++corner) {
    const FacetLink link = simplex.across[corner];
    if (!link.exists()) {
      continue;
    }
    const std::array<int, D> facet = facetOf<D>(local, corner);
    const int shared = *std::max_element(facet.begin(), facet.end());
    circuit.sites[D + 1] = triangulation_.simplices()[link.simplex()].sites[link.corner()];
    circuit.local[D + 1] =
        unwrapped_.add(circuit.sites[D + 1], unwrapped_.sites().point(shared).position);
    if (isReflex<D>(unwrapped_.sites(), local, circuit.local[D + 1])) {
      if (job.slots.size() > 0 &&
          job.territory.holds(triangulation_.sites(), circuit.sites[D + 1]) &&
          findFlip(circuit, index, corner)) {
        flip(circuit, job);
        return true;
      }
      isRegular = false;
    }
  }
  return isRegular && orientation<D>(unwrapped_.sites(), local) > 0;
}

/// A circuit has two triangulations, which part its sites between them. Each simplex that the far
/// corner makes with the first's facets is positive, and then belongs to the new one, or must be
/// there already. So a flip makes only positive simplices, even from some that have turned over.
template <int D>
bool Flipper<D>::findFlip(Circuit& circuit, int index, int corner) const {
  const Simplices<D>& simplices = triangulation_.simplices();
  if (!triangulation_.torus().fits(boundsOf<D>(unwrapped_.sites(), circuit.local))) {
    return false;
  }
  circuit.without[D + 1] = index;
  int newCount = 0;
  for (int k = 0; k <= D; ++k) {
    const int sign =
        k == corner ? -1 : orientation<D>(unwrapped_.sites(), replaced<D>(circuit.local, k));
    const FacetLink link = simplices[index].across[k];
    if (sign > 0) {
      circuit.without[k] = -1;
      ++newCount;
    } else if (sign < 0 && link.exists() &&
               simplices[link.simplex()].sites[link.corner()] == circuit.sites[D + 1]) {
      circuit.without[k] = link.simplex();
    } else {
      return false;
    }
  }
  // The old simplices must meet each other, and only where their sites say so.
  for (int x = 0; x <= D + 1; ++x) {
    for (int y = 0; y <= D + 1 && circuit.without[x] >= 0; ++y) {
      const Simplex<D>& old = simplices[circuit.without[x]];
      const int next = x == y ? -1 : old.across[old.cornerOf(circuit.sites[y])].simplex();
      const bool isOld =
          next >= 0 && std::count(circuit.without.begin(), circuit.without.end(), next) > 0;
      if (x != y && (circuit.without[y] >= 0 ? next != circuit.without[y] : isOld)) {
        return false;
      }
    }
  }
  // A flip to one simplex drops a site, which is truly hidden only if it lies inside.
  const auto signWithout = [&](int k) {
    return orientation<D>(unwrapped_.sites(), replaced<D>(circuit.local, k));
  };
  return newCount > 1 || (newCount == 1 && signWithout(D + 1) > 0 && signWithout(corner) < 0);
}

template <int D>
void Flipper<D>::flip(const Circuit& circuit, Job& job) {
  std::array<Simplex<D>, D + 2> old{};
  for (int x = 0; x <= D + 1; ++x) {
    if (circuit.without[x] >= 0) {
      old[x] = triangulation_.simplices()[circuit.without[x]];
      triangulation_.remove(circuit.without[x], job.slots);
    }
  }
  std::array<int, D + 1> fresh{};
  for (int y = 0; y <= D; ++y) {
    fresh[y] = circuit.without[y] < 0
                   ? triangulation_.create(replaced<D>(circuit.sites, y), job.slots)
                   : -1;
  }
  for (int y = 0; y <= D; ++y) {
    if (fresh[y] < 0) {
      continue;
    }
    for (int corner = 0; corner <= D; ++corner) {
      const int x = corner == y ? D + 1 : corner;
      triangulation_.link({fresh[y], corner},
                          circuit.without[x] < 0
                              ? FacetLink(fresh[x], y)
                              : old[x].across[old[x].cornerOf(circuit.sites[y])]);
    }
    job.suspects.push_back(fresh[y]);
    job.created.push_back(fresh[y]);
  }
}

template class Flipper<2>;
template class Flipper<3>;

} // namespace powercells
