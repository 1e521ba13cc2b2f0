#pragma once

#include "geometry/FacetTree.h"

#include <map>

namespace powercells {

/// Where facets cut each other, once their points have been moved a little at random.
///
/// In such a general position no two facets lie on each other, and none just touches another. Each
/// new point also gets the place that it would have if nothing had moved.
template <int D>
class Arrangement {
public:
  /// `moved` has the same facets, with no point farther than about `shift` from its own.
  Arrangement(const Facets<D>& facets, const FacetTree<D>& moved, double shift,
              const Execution& execution);

  /// The facets' own points come first.
  const std::vector<Vector<D>>& points() const { return points_; }
  const std::vector<Vector<D>>& movedPoints() const { return moved_; }

  /// The points on an edge or on a cut, from one end to the other.
  std::vector<int> pathAlong(const Edge& ends) const;

  /// The line in which another triangle passes through one. The other's back is on its left.
  struct Cut {
    Edge ends;
    int other;
  };
  const std::vector<Cut>& cutsOf(int facet) const { return cuts_[facet]; }

private:
  void cutPair(int a, int b);
  void crossCutsOf(int facet);
  /// Adds the point at which a line passes through a facet.
  int addPoint(const Edge& line, int facet);
  void addStop(const Edge& line, int point);

  const Facets<D>& facets_;
  double shift_;
  std::vector<Vector<D>> points_;
  std::vector<Vector<D>> moved_;
  std::vector<std::vector<Cut>> cuts_;
  /// By the rising ends of an edge, and the facet that it passes through.
  std::map<std::pair<Edge, int>, int> piercings_;
  /// By three rising facets.
  std::map<std::array<int, 3>, int> meetings_;
  /// For rising ends, the points between them by their distance from the first.
  std::map<Edge, std::map<std::pair<double, int>, int>> stops_;
};

/// Whether two segments of a plane cross, and which way: 1 if the first goes to the second's left.
int crossingSignOf(const Facet<2>& first, const Facet<2>& second);

/// Takes places in a triangle's plane to a plane in which it runs anticlockwise.
struct Projection {
  explicit Projection(const Facet<3>& triangle) {
    const Vector<3> area = areaVectorOf(triangle);
    area.cwiseAbs().maxCoeff(&axis);
    sign = area[axis] < 0 ? -1 : 1;
  }
  Vector<2> operator()(const Vector<3>& place) const {
    return {place[(axis + 1) % 3], sign * place[(axis + 2) % 3]};
  }
  int axis = 0;
  int sign;
};

/// 1 if a point is in front of a facet, −1 if it is behind, and 0 if it is just in its plane.
template <int D>
int sideOf(const Facet<D>& facet, const Vector<D>& point);

} // namespace powercells
