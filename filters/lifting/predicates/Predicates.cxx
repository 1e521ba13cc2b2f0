#include "lifting/predicates/Predicates.h"

#include "lifting/predicates/GridPredicates.h"
#include "lifting/predicates/LiftedRow.h"
#include "lifting/predicates/Simplex.h"

namespace powercells {
namespace {

/// The sign of the determinant whose rows are row(zero, site), in the number type of `zero`. With
/// only points, the cheap bound has failed and a tie is likely; with walls a tight bound comes
/// first.
template <int D, std::size_t N, typename Row, typename OnGrid>
int signOfRows(const Sites<D>& sites, const std::array<int, N>& corners, const Row& row,
               const OnGrid& onGrid) {
  const auto evaluate = [&](auto zero) {
    Rectangle<decltype(zero), N> rows;
    for (std::size_t k = 0; k < N; ++k) {
      rows[k] = row(zero, corners[k]);
    }
    return determinant<decltype(zero)>(rows);
  };
  if (sites.isWall(detail::lowest(corners))) {
    if (const Rounded<double> estimate = evaluate(Rounded<double>()); estimate.hasCertainSign()) {
      return estimate.value > 0 ? 1 : -1;
    }
  }
  const std::optional<int> sign = onGrid();
  return sign ? *sign : exactSign(evaluate);
}

/// The sign of the lifted determinant of a simplex with just one wall, if the cheap bound can tell.
/// Seeds on a convex surface have as many of those as of any other.
template <int D>
int quickSignAtAWall(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  const WeightedPoint<D>& origin = sites.point(query);
  Rectangle<double, D + 1> rows;
  int wallCount = 0;
  double normalLength = 0;
  double wallLift = 0;
  double squaredReach = 0;
  double pointLift = 0;
  for (int k = 0; k <= D; ++k) {
    Vector<D> offset;
    if (sites.isWall(simplex[k])) {
      const Wall<D> wall = sites.wall(simplex[k]);
      const Vector<D> products = wall.normal.cwiseProduct(origin.position);
      ++wallCount;
      offset = wall.normal;
      rows[k][D] = 2 * (wall.offset - products.sum());
      normalLength = wall.normal.template lpNorm<1>();
      wallLift = 2 * (std::abs(wall.offset) + products.template lpNorm<1>());
    } else {
      const WeightedPoint<D>& point = sites.point(simplex[k]);
      const double weightGap = origin.weight - point.weight;
      offset = point.position - origin.position;
      rows[k][D] = offset.squaredNorm() + weightGap;
      squaredReach = std::max(squaredReach, offset.squaredNorm());
      pointLift = std::max(pointLift, offset.squaredNorm() + std::abs(weightGap));
    }
    std::copy_n(offset.data(), D, rows[k].begin());
  }
  // A term with the normal has a coordinate of it where the others have one of a point.
  const double scale = wallLift + pointLift * normalLength / std::sqrt(squaredReach);
  const double height = determinant<double>(rows);
  const bool isCertain = wallCount == 1 && squaredReach > 1e-100 &&
                         detail::exceedsRounding<D>(height, squaredReach, scale);
  return !isCertain ? 0 : height > 0 ? 1 : -1;
}

/// Positive for a conflict, if the simplex is positively oriented.
template <int D>
int unperturbedConflict(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  const auto row = [&](auto zero, int site) {
    return liftedRow<decltype(zero)>(sites, site, sites.point(query));
  };
  int sign = sites.isWall(detail::lowest(simplex)) ? quickSignAtAWall<D>(sites, simplex, query) : 0;
  if (sign == 0) {
    sign =
        signOfRows(sites, simplex, row, [&] { return liftedSignOnGrid<D>(sites, simplex, query); });
  }
  return D % 2 == 0 ? sign : -sign;
}

/// Simulation of simplicity (Edelsbrunner and Mücke 1990) on the weights alone, which leaves no
/// flat simplex. Raising the query's weight makes a conflict, in proportion to the simplex's
/// volume, whose sign is given. Raising a corner's weight lowers the plane under the query in
/// proportion to the query's barycentric coordinate. The first of these that is not zero decides.
template <int D>
int conflictInATie(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int volumeSign,
                   int query) {
  const Rank lastRank = volumeSign == 0 ? std::numeric_limits<Rank>::max() : sites.rank(query);
  for (Rank tried = -1;;) {
    int corner = -1;
    Rank rank = lastRank;
    for (int k = 0; k <= D; ++k) {
      const int site = simplex[k];
      if (!sites.isWall(site) && sites.rank(site) > tried && sites.rank(site) < rank) {
        corner = k;
        rank = sites.rank(site);
      }
    }
    if (corner < 0) {
      return volumeSign;
    }
    if (const int side = orientation<D>(sites, facetOf<D>(simplex, corner), query); side != 0) {
      return -side;
    }
    tried = rank;
  }
}

} // namespace

template <int D>
int exactOrientation(const Sites<D>& sites, const std::array<int, D>& facet, int query) {
  const auto row = [&](auto zero, int site) {
    return offsetRow<decltype(zero)>(sites, site, sites.point(query).position);
  };
  return signOfRows(sites, facet, row, [&] { return orientationOnGrid<D>(sites, facet, query); });
}

template <int D>
bool exactlyConflicts(const Sites<D>& sites, const std::array<int, D + 1>& simplex, int query) {
  const int sign = unperturbedConflict<D>(sites, simplex, query);
  return (sign != 0 ? sign : conflictInATie<D>(sites, simplex, 1, query)) > 0;
}

template <int D>
int orientation(const Sites<D>& sites, const std::array<int, D + 1>& simplex) {
  const int corner = highestCorner<D>(simplex);
  return sites.isWall(simplex[corner])
             ? 0
             : orientation<D>(sites, facetOf<D>(simplex, corner), simplex[corner]);
}

template <int D>
bool isReflex(const Sites<D>& sites, std::array<int, D + 1> simplex, int beyond) {
  // The sign changes when any two of the D + 2 sites are exchanged, and the query must be a point.
  const bool exchanged = sites.isWall(beyond);
  if (exchanged) {
    std::swap(simplex[highestCorner<D>(simplex)], beyond);
  }
  int sign = quickConflict<D>(sites, simplex, beyond);
  sign = sign != 0 ? sign : unperturbedConflict<D>(sites, simplex, beyond);
  sign =
      sign != 0 ? sign : conflictInATie<D>(sites, simplex, orientation<D>(sites, simplex), beyond);
  return exchanged ? sign < 0 : sign > 0;
}

template int orientation<2>(const Sites<2>&, const std::array<int, 3>&);
template int orientation<3>(const Sites<3>&, const std::array<int, 4>&);
POWERCELLS_INSTANTIATE(isReflex);
POWERCELLS_INSTANTIATE(exactOrientation);
POWERCELLS_INSTANTIATE(exactlyConflicts);

} // namespace powercells
