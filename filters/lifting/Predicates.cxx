#include "lifting/Predicates.h"

#include "lifting/LiftedRow.h"
#include "lifting/Simplex.h"

namespace powercells {
namespace {

/// Simulation of simplicity (Edelsbrunner and Mücke 1990) on the weights alone, which leaves no
/// flat simplex. Raising the query's weight makes a conflict. Raising a corner's weight lowers the
/// plane under the query in proportion to the query's barycentric coordinate, if that is not zero.
template <int D>
bool conflictsInATie(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  for (std::int64_t tried = -1;;) {
    int corner = -1;
    std::int64_t rank = sites.rank(query);
    for (int k = 0; k <= D; ++k) {
      const int site = simplex[k];
      if (!sites.isWall(site) && sites.rank(site) > tried && sites.rank(site) < rank) {
        corner = k;
        rank = sites.rank(site);
      }
    }
    if (corner < 0) {
      return true;
    }
    if (const int side = orientation<D>(sites, facetOf<D>(simplex, corner), query); side != 0) {
      return side < 0;
    }
    tried = rank;
  }
}

} // namespace

template <int D>
int exactOrientation(const Sites<D>& sites, const std::array<int, D>& facet, int query) {
  return exactSign([&](auto zero) {
    using Number = decltype(zero);
    Rectangle<Number, D> rows;
    for (int k = 0; k < D; ++k) {
      rows[k] = offsetRow<Number>(sites, facet[k], sites.point(query).position);
    }
    return determinant<Number>(rows);
  });
}

template <int D>
bool exactlyConflicts(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  const int sign = exactSign([&](auto zero) {
    using Number = decltype(zero);
    Rectangle<Number, D + 1> rows;
    for (int k = 0; k <= D; ++k) {
      rows[k] = liftedRow<Number>(sites, simplex[k], sites.point(query));
    }
    return determinant<Number>(rows);
  });
  return sign == 0 ? conflictsInATie<D>(sites, simplex, query) : (sign > 0) == (D % 2 == 0);
}

template int exactOrientation<2>(const Sites<2>&, const std::array<int, 2>&, int);
template int exactOrientation<3>(const Sites<3>&, const std::array<int, 3>&, int);
template bool exactlyConflicts<2>(const Sites<2>&, const std::array<int, 3>&, int);
template bool exactlyConflicts<3>(const Sites<3>&, const std::array<int, 4>&, int);

} // namespace powercells
