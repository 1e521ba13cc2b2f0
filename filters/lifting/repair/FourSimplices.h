#pragma once

#include "lifting/insertion/Triangulation.h"
#include "lifting/predicates/PointLanes.h"
#include "lifting/predicates/Predicates.h"

namespace powercells {

/// The dual vertices of four simplices of points alone, in plain floating point, with a lane for
/// each.
template <int D>
class FourSimplices {
public:
  POWERCELLS_INLINE FourSimplices(const Triangulation<D>& triangulation, const int* indices,
                                  double accuracy)
      : triangulation_(triangulation), indices_(indices), accuracy_(accuracy),
        repeats_(triangulation.torus().repeats()) {
    std::array<Point, D> edges;
    origins_[0] = gather([&](int lane) { return simplexIn(lane).sites[0]; });
    POWERCELLS_UNROLL
    for (int k = 0; k < D; ++k) {
      const Point corner =
          nearestCopy(gather([&](int lane) { return simplexIn(lane).sites[k + 1]; }), origins_[0]);
      origins_[1] = k == 0 ? corner : origins_[1];
      edges[k] = difference(corner, origins_[0]);
    }
    findVertices(edges);
    if (repeats_) {
      checkSpans(edges);
    }
  }

  POWERCELLS_INLINE Vector<D> vertexIn(int lane) const {
    Vector<D> vertex;
    for (int axis = 0; axis < D; ++axis) {
      vertex[axis] = vertices_[axis][lane];
    }
    return vertex;
  }

  /// Has a bit for each lane, unless its simplex is positive and fits the torus, and its vertex is
  /// as accurate as asked.
  POWERCELLS_INLINE unsigned unsettled() const {
    return static_cast<unsigned>(unlessBelow(doubts_, 1, Lanes(1, 2, 4, 8)).sum());
  }

  /// Has a bit 4 × corner + lane unless the far corner of that neighbour is clear of the simplex's
  /// vertex by more than the vertex's error. It says nothing of a far corner that is a wall.
  POWERCELLS_INLINE unsigned doubtsOfRegularity() const {
    const Lanes error = 32 * accuracy_ + 8 * epsilon * oneNorm(vertices_);
    const Simplex<D>* simplices = triangulation_.simplices().data();
    Lanes doubts = 0;
    POWERCELLS_UNROLL
    for (int corner = 0; corner <= D; ++corner) {
      const Point far = gather([&](int lane) {
        const FacetLink link = simplexIn(lane).across[corner];
        return simplices[link.simplex()].sites[link.corner()];
      });
      const Point& origin = origins_[corner == 0 ? 1 : 0];
      const Point step = difference(nearestCopy(far, origin), origin);
      const Point toVertex = difference(vertices_, origin);
      const Lanes square = dotOf(step, step);
      const Lanes margin = oneNorm(step) * (2 * error + 16 * epsilon * oneNorm(toVertex)) +
                           8 * epsilon * (square + abs(step[D]));
      const Lanes excess = square - step[D] - 2 * dotOf(step, toVertex);
      doubts += unlessBelow(margin, excess, Lanes(1, 2, 4, 8) * (1 << 4 * corner));
    }
    return static_cast<unsigned>(doubts.sum());
  }

private:
  using Point = PointLanes<D>;

  POWERCELLS_INLINE const Simplex<D>& simplexIn(int lane) const {
    return triangulation_.simplices()[indices_[lane]];
  }

  template <typename SiteIn>
  POWERCELLS_INLINE Point gather(const SiteIn& siteIn) const {
    return pointLanesOf(triangulation_.sites(), siteIn);
  }

  POWERCELLS_INLINE Point nearestCopy(Point point, const Point& to) const {
    if (repeats_) {
      std::array<Lanes, D> gaps;
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        gaps[axis] = point[axis] - to[axis];
      }
      const std::array<Lanes, D> shifts = triangulation_.torus().shiftsToNearest(gaps);
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        point[axis] += shifts[axis];
      }
    }
    return point;
  }

  POWERCELLS_INLINE static Point difference(Point a, const Point& b) {
    POWERCELLS_UNROLL
    for (int k = 0; k <= D; ++k) {
      a[k] -= b[k];
    }
    return a;
  }

  POWERCELLS_INLINE static Lanes dotOf(const Point& a, const Point& b) {
    const Lanes sum = a[0] * b[0] + a[1] * b[1];
    return D == 2 ? sum : sum + a[2] * b[2];
  }

  POWERCELLS_INLINE static Lanes oneNorm(const Point& a) {
    const Lanes sum = abs(a[0]) + abs(a[1]);
    return D == 2 ? sum : sum + abs(a[2]);
  }

  POWERCELLS_INLINE static Point cofactorsOf(const std::array<Point, D>& edges, int row) {
    const Point& a = edges[(row + 1) % D];
    if constexpr (D == 2) {
      return {a[1] * (1 - 2 * row), a[0] * (2 * row - 1), 0};
    } else {
      const Point& b = edges[(row + 2) % D];
      return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], 0};
    }
  }

  POWERCELLS_INLINE void findVertices(const std::array<Point, D>& edges) {
    Lanes squaredReach = 0;
    Lanes weightSpread = 0;
    Point offset;
    offset.fill(0);
    POWERCELLS_UNROLL
    for (int k = 0; k < D; ++k) {
      const Lanes square = dotOf(edges[k], edges[k]);
      squaredReach = max(squaredReach, square);
      weightSpread = max(weightSpread, abs(edges[k][D]));
      const Point cofactors = cofactorsOf(edges, k);
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        offset[axis] += (square - edges[k][D]) * cofactors[axis];
      }
    }
    const Lanes volume = dotOf(edges[0], cofactorsOf(edges, 0));
    const Lanes factor = 0.5 / volume;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      offset[axis] = offset[axis] * factor;
      vertices_[axis] = origins_[0][axis] + offset[axis];
    }
    vertices_[D] = 0;
    const Lanes magnitude = (D == 2 ? sqrt(squaredReach) : squaredReach) *
                            (2 * squaredReach + weightSpread + dotOf(offset, offset));
    doubts_ = unlessBelow(epsilon * magnitude, accuracy_ * volume, 1) +
              unlessBelow(detail::squaredRounding<D, Lanes>(squaredReach, 1), volume * volume, 1);
  }

  POWERCELLS_INLINE void checkSpans(const std::array<Point, D>& edges) {
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      const Lanes span = max(max(edges[0][axis], edges[1][axis]), max(edges[D - 1][axis], 0)) -
                         min(min(edges[0][axis], edges[1][axis]), min(edges[D - 1][axis], 0));
      doubts_ += unlessBelow(span, Torus<D>::span * triangulation_.torus().period[axis], 1);
    }
  }

  const Triangulation<D>& triangulation_;
  const int* indices_;
  double accuracy_;
  bool repeats_;
  /// The first two corners, of which every facet has one.
  std::array<Point, 2> origins_;
  Point vertices_;
  Lanes doubts_;
};

} // namespace powercells
