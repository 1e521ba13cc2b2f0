#pragma once

#include "lifting/predicates/Simplex.h"
#include "lifting/predicates/Sites.h"
#include "lifting/predicates/Torus.h"
#include "support/Execution.h"

#include <vector>

// How threads share one triangulation without locks. Space is cut into a grid of districts, and
// those whose indices have the same parities are worked on at once. Each may change only simplices
// whose points all lie in its territory, which reaches to the middle of the next districts. Two
// such simplices of different territories share no facet. The grid depends on the points alone, so
// the result does not depend on the threads.

namespace powercells {

template <int D>
struct Territory {
  Vector<D> lower = Vector<D>::Constant(-infinity);
  Vector<D> upper = Vector<D>::Constant(infinity);
  /// Along an axis that wraps round a torus, it holds what is above `lower` or below `upper`.
  std::array<bool, D> wraps{};

  bool holds(const Sites<D>& sites, int site) const {
    const Vector<D>& position = sites.point(site).position;
    bool inside = true;
    for (int axis = 0; axis < D; ++axis) {
      inside &= (lower[axis] <= position[axis]) + (position[axis] < upper[axis]) + wraps[axis] >= 2;
    }
    return inside || sites.isWall(site);
  }

  bool holds(const Sites<D>& sites, const Simplex<D>& simplex) const {
    return std::all_of(simplex.sites.begin(), simplex.sites.end(),
                       [&](int site) { return holds(sites, site); });
  }
};

template <int D>
struct District {
  Territory<D> territory;
  /// Indices into the list that was divided, rising.
  std::vector<int> items;
};

/// With fewer, no group has work for two threads in 3D.
constexpr double fewestDistricts = 16;

/// Divides a list of points into about `districtCount` districts with equal shares, and groups
/// those that may be worked on at once. Returns nothing if they are too few for that.
template <int D>
std::vector<std::vector<District<D>>>
divideIntoDistricts(const Sites<D>& sites, const Torus<D>& torus, const int* points, int pointCount,
                    double districtCount, const Execution& execution);

} // namespace powercells
