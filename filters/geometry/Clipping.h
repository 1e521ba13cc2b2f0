#pragma once

#include "geometry/SimplexMesh.h"
#include "lifting/predicates/Simplex.h"
#include "lifting/predicates/Sites.h"
#include "support/Compiler.h"

namespace powercells {

/// Where a wall meets a segment whose ends are at these heights above it. Both ways along the
/// segment give the same bits.
template <int D>
Vector<D> crossingOf(const Vector<D>& a, double heightOfA, const Vector<D>& b, double heightOfB) {
  return heightOfA > 0 ? b + heightOfB / (heightOfB - heightOfA) * (a - b)
                       : a + heightOfA / (heightOfA - heightOfB) * (b - a);
}

/// Sutherland and Hodgman's clipping of a polygon, or of a segment if it has two corners and is not
/// closed. In their order, it calls keep(k) for the corners whose height is at most 0, and
/// cross(k, next, heightOfK, heightOfNext) for the edges that lead to or from a higher one.
template <typename HeightOf, typename Keep, typename Cross>
POWERCELLS_INLINE void clipPolygon(int size, bool isClosed, const HeightOf& heightOf,
                                   const Keep& keep, const Cross& cross) {
  for (int k = 0; k < size; ++k) {
    const int next = k + 1 < size ? k + 1 : 0;
    const double from = heightOf(k);
    const double to = heightOf(next);
    if (from <= 0) {
      keep(k);
    }
    if ((from <= 0) != (to <= 0) && (isClosed || next > 0)) {
      cross(k, next, from, to);
    }
  }
}

/// The same in place, by a wall. A corner that lies on that is not doubled.
template <int D>
void clipPolygon(std::vector<Vector<D>>& points, bool isClosed, const Wall<D>& wall,
                 std::vector<Vector<D>>& scratch) {
  scratch.clear();
  clipPolygon(
      count(points), isClosed, [&](int k) { return wall.normal.dot(points[k]) - wall.offset; },
      [&](int k) { scratch.push_back(points[k]); },
      [&](int k, int next, double from, double to) {
        if (from != 0 && to != 0) {
          scratch.push_back(crossingOf<D>(points[k], from, points[next], to));
        }
      });
  std::swap(points, scratch);
}

/// What walls leave of a simplex of K corners, in floating point. It keeps its memory.
template <int D, int K>
class ClippedSimplex {
public:
  void reset(const Corners<D, K>& corners) { points_.assign(corners.begin(), corners.end()); }
  bool isEmpty() const { return count(points_) < K; }

  void clip(const Wall<D>& wall) { clipPolygon<D>(points_, K == 3, wall, kept_); }

  /// They turn the same way as the first.
  template <typename Visit>
  void forEachSimplex(const Visit& visit) const {
    for (int last = K - 1; last < count(points_); ++last) {
      Corners<D, K> corners;
      corners[0] = points_[0];
      std::copy_n(points_.begin() + last - (K - 2), K - 1, corners.begin() + 1);
      visit(corners);
    }
  }

private:
  std::vector<Vector<D>> points_;
  std::vector<Vector<D>> kept_;
};

/// Three edges meet at each vertex. End k of vertex v is the number 3v + k, and a face goes on from
/// the far end of an edge by that vertex's next. Any signs leave this closed, so rounding cannot
/// break it.
template <>
class ClippedSimplex<3, 4> {
public:
  void reset(const Corners<3, 4>& corners);
  bool isEmpty() const { return present_.empty(); }
  void clip(const Wall<3>& wall);

  template <typename Visit>
  void forEachSimplex(const Visit& visit) const {
    for (const int vertex : present_) {
      for (int end = 3 * vertex; end < 3 * vertex + 3; ++end) {
        if (startsAFaceAwayFromTheApex(end)) {
          for (int at = after(end); after(at) != end; at = after(at)) {
            visit(Corners<3, 4>{points_[present_[0]], points_[vertex], points_[at / 3],
                                points_[after(at) / 3]});
          }
        }
      }
    }
  }

private:
  static int turned(int end) { return end % 3 == 2 ? end - 2 : end + 1; }
  int after(int end) const { return turned(farEnds_[end]); }

  /// The apex is the lowest vertex, and a face starts at its own lowest.
  bool startsAFaceAwayFromTheApex(int end) const {
    int at = after(end);
    while (at > end) {
      at = after(at);
    }
    return at == end && end / 3 != present_[0];
  }

  std::vector<Vector<3>> points_;
  std::vector<int> farEnds_;
  /// Rising.
  std::vector<int> present_;
  std::vector<double> heights_;
  std::vector<int> lostEnds_;
};

/// The half-spaces of a solid simplex, whichever way it turns.
template <int D>
std::array<Wall<D>, D + 1> wallsOf(const Corners<D, D + 1>& corners) {
  const double sign = measureOf<D, D + 1>(corners) < 0 ? -1 : 1;
  std::array<Wall<D>, D + 1> walls;
  for (int corner = 0; corner <= D; ++corner) {
    Facet<D> facet;
    for (int k = 0; k < D; ++k) {
      facet[k] = corners[facetCorners<D>[corner][k]];
    }
    const Vector<D> normal = sign * areaVectorOf(facet);
    walls[corner] = {normal, normal.dot(facet[0])};
  }
  return walls;
}

} // namespace powercells
