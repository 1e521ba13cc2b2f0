#pragma once

#include "lifting/predicates/Sites.h"

#include <array>

namespace powercells {

/// A site's position as seen from a point, or a wall's normal.
template <typename Number, int D>
std::array<Number, D> offsetRow(const Sites<D>& sites, int site, const Vector<D>& origin) {
  std::array<Number, D> row;
  for (int axis = 0; axis < D; ++axis) {
    row[axis] = sites.isWall(site)
                    ? Number(sites.wall(site).normal[axis])
                    : Number::difference(sites.point(site).position[axis], origin[axis]);
  }
  return row;
}

/// A site's lifting (d, l), with the lifting of `origin` moved to zero. The boundary between the
/// two is the plane 2 d · (x − origin) = l, for a wall as for a point.
template <typename Number, int D>
std::array<Number, D + 1> liftedRow(const Sites<D>& sites, int site,
                                    const WeightedPoint<D>& origin) {
  const std::array<Number, D> offset = offsetRow<Number>(sites, site, origin.position);
  const bool isWall = sites.isWall(site);
  std::array<Number, D + 1> row;
  Number lift = isWall ? Number(sites.wall(site).offset)
                       : Number::difference(origin.weight, sites.point(site).weight);
  for (int axis = 0; axis < D; ++axis) {
    row[axis] = offset[axis];
    lift = lift + offset[axis] * (isWall ? Number(-origin.position[axis]) : offset[axis]);
  }
  row[D] = isWall ? lift + lift : lift;
  return row;
}

} // namespace powercells
