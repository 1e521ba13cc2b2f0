#include "geometry/FacetTree.h"

#include "lifting/predicates/Determinant.h"

#include <optional>

namespace powercells {
namespace {

template <int D>
Vector<D> nearestOnSegment(const Vector<D>& from, const Vector<D>& to, const Vector<D>& point) {
  const Vector<D> step = to - from;
  const double along = step.dot(point - from);
  return along <= 0                    ? from
         : along >= step.squaredNorm() ? to
                                       : Vector<D>(from + along / step.squaredNorm() * step);
}

Vector<2> nearestOnFacet(const Facet<2>& facet, const Vector<2>& point) {
  return nearestOnSegment<2>(facet[0], facet[1], point);
}

Vector<3> nearestOnFacet(const Facet<3>& facet, const Vector<3>& point) {
  const Vector<3> normal = areaVectorOf(facet);
  const bool isSliver = !(normal.squaredNorm() > 1e-16 * (facet[1] - facet[0]).squaredNorm() *
                                                     (facet[2] - facet[0]).squaredNorm());
  Vector<3> nearest = point;
  double least = infinity;
  for (int k = 0, before = 2; k < 3; before = k++) {
    if (isSliver || (facet[k] - facet[before]).cross(point - facet[before]).dot(normal) < 0) {
      const Vector<3> onEdge = nearestOnSegment<3>(facet[before], facet[k], point);
      if (const double squared = (onEdge - point).squaredNorm(); squared < least) {
        least = squared;
        nearest = onEdge;
      }
    }
  }
  return least < infinity
             ? nearest
             : Vector<3>(point - normal.dot(point - facet[0]) / normal.squaredNorm() * normal);
}

/// Where a line along an axis meets a facet, as a coordinate.
std::optional<double> meetingOf(const Facet<2>& facet, const Vector<2>& point, int axis) {
  const double from = facet[0][1 - axis] - point[1 - axis];
  const double to = facet[1][1 - axis] - point[1 - axis];
  if ((from > 0) == (to > 0)) {
    return std::nullopt;
  }
  return facet[0][axis] + from / (from - to) * (facet[1][axis] - facet[0][axis]);
}

/// As if the point were moved by (ε, ε²). It is 0 only if a and b are at one place.
int sideOfShadow(const Vector<2>& a, const Vector<2>& b, const Vector<2>& point) {
  const int side = exactSign([&](auto zero) {
    using Number = decltype(zero);
    return Number::difference(a.x(), point.x()) * Number::difference(b.y(), point.y()) -
           Number::difference(a.y(), point.y()) * Number::difference(b.x(), point.x());
  });
  const double tieBreak = a.y() != b.y() ? a.y() - b.y() : b.x() - a.x();
  return side != 0 ? side : static_cast<int>(tieBreak > 0) - static_cast<int>(tieBreak < 0);
}

std::optional<double> meetingOf(const Facet<3>& facet, const Vector<3>& point, int axis) {
  const auto shadowOf = [axis](const Vector<3>& p) {
    return Vector<2>(p[(axis + 1) % 3], p[(axis + 2) % 3]);
  };
  const Vector<2> own = shadowOf(point);
  const Corners<2, 3> shadow{shadowOf(facet[0]), shadowOf(facet[1]), shadowOf(facet[2])};
  const int side = sideOfShadow(shadow[0], shadow[1], own);
  if (side == 0 || sideOfShadow(shadow[1], shadow[2], own) != side ||
      sideOfShadow(shadow[2], shadow[0], own) != side) {
    return std::nullopt;
  }
  double total = 0;
  double sum = 0;
  for (int k = 0; k < 3; ++k) {
    const double share = std::abs(crossOf(shadow[(k + 1) % 3] - own, shadow[(k + 2) % 3] - own));
    total += share;
    sum += share * (facet[k][axis] - facet[0][axis]);
  }
  return facet[0][axis] + (total > 0 ? sum / total : 0);
}

} // namespace

template <int D>
FacetTree<D>::FacetTree(Facets<D> facets, const Execution& execution)
    : facets_(std::move(facets)),
      boxes_(
          facets_.size(), [this](int facet) { return facets_.boundsOf(facet); }, execution) {}

template <int D>
Vector<D> FacetTree<D>::nearestOn(int facet, const Vector<D>& point) const {
  return nearestOnFacet(facets_.cornersOf(facet), point);
}

template <int D>
typename FacetTree<D>::Spot FacetTree<D>::nearestTo(const Vector<D>& point, int nearFacet) const {
  Spot best{point, 0};
  double least = infinity;
  const auto consider = [&](int facet) {
    const Vector<D> own = nearestOn(facet, point);
    if (const double squared = (own - point).squaredNorm(); squared < least) {
      least = squared;
      best = {own, facet};
    }
  };
  if (nearFacet >= 0) {
    consider(nearFacet);
  }
  boxes_.forEachWithin(point, least, [&](int facet) {
    if (facet != nearFacet && facets_.boundsOf(facet).squaredExteriorDistance(point) < least) {
      consider(facet);
    }
  });
  return best;
}

template <int D>
template <typename Visit>
void FacetTree<D>::forEachHit(const Vector<D>& from, int axis, const Visit& visit) const {
  Box<D> ray(from);
  ray.max()[axis] = infinity;
  boxes_.forEachNear(ray, 0, [&](int facet) {
    if (!facets_.boundsOf(facet).intersects(ray)) {
      return;
    }
    if (const std::optional<double> at = meetingOf(facets_.cornersOf(facet), from, axis);
        at && *at > from[axis]) {
      visit(facet, *at - from[axis]);
    }
  });
}

template <int D>
typename FacetTree<D>::Hits FacetTree<D>::castRay(const Vector<D>& from, int axis,
                                                  int leftOut) const {
  Hits hits;
  forEachHit(from, axis, [&](int facet, double distance) {
    hits = facet == leftOut ? hits : Hits{hits.count + 1, std::min(hits.distance, distance)};
  });
  return hits;
}

template <int D>
std::vector<int> FacetTree<D>::facetsAlong(const Vector<D>& from, int axis) const {
  std::vector<int> found;
  forEachHit(from, axis, [&](int facet, double /*distance*/) { found.push_back(facet); });
  return found;
}

template class FacetTree<2>;
template class FacetTree<3>;

} // namespace powercells
