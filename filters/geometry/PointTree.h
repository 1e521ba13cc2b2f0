#pragma once

#include "geometry/BoxTree.h"

#include <algorithm>

namespace powercells {

/// Finds the points near a place, in a space that may repeat.
class PointTree {
public:
  struct Near {
    double squaredDistance;
    int index;
    /// From the point, or its nearest copy, to the place.
    Vector<3> step;
  };

  PointTree() = default;
  /// Each point has a copy at each of the shifts, of which the first is 0.
  PointTree(std::vector<Vector<3>> points, std::vector<Vector<3>> shifts,
            const Execution& execution)
      : points_(std::move(points)), shifts_(std::move(shifts)),
        tree_(
            count(points_), [this](int k) { return Box<3>(points_[k]); }, execution) {}

  const Vector<3>& operator[](int index) const { return points_[index]; }

  /// Calls visit(near), which may lower the squared distance, for all that are within it.
  template <typename Visit>
  void forEachWithin(const Vector<3>& place, const double& squaredDistance,
                     const Visit& visit) const {
    for (const Vector<3>& shift : shifts_) {
      const Vector<3> from = place - shift;
      if (points_.empty() ||
          tree_.nodes()[0].bounds.squaredExteriorDistance(from) >= squaredDistance) {
        continue;
      }
      tree_.forEachWithin(from, squaredDistance, [&](int k) {
        if (const Vector<3> step = from - points_[k]; step.squaredNorm() < squaredDistance) {
          visit(Near{step.squaredNorm(), k, step});
        }
      });
    }
  }

  /// So many of those that pass a test, or all that there are, from the nearest on.
  template <typename Test>
  void findNearest(const Vector<3>& place, int wanted, const Test& counts,
                   std::vector<Near>& found) const {
    found.clear();
    double reach = infinity;
    forEachWithin(place, reach, [&](const Near& near) {
      if (!counts(near.index)) {
        return;
      }
      auto at = shifts_.size() == 1
                    ? found.end()
                    : std::find_if(found.begin(), found.end(),
                                   [&](const Near& other) { return other.index == near.index; });
      if (at == found.end()) {
        found.resize(std::min(count(found) + 1, wanted));
        at = found.end() - 1;
      } else if (at->squaredDistance <= near.squaredDistance) {
        return;
      }
      for (; at != found.begin() && at[-1].squaredDistance > near.squaredDistance; --at) {
        *at = at[-1];
      }
      *at = near;
      if (count(found) == wanted) {
        reach = found.back().squaredDistance;
      }
    });
  }

  /// −1 if none passes the test.
  template <typename Test>
  int nearestTo(const Vector<3>& place, const Test& counts) const {
    int nearest = -1;
    double reach = infinity;
    forEachWithin(place, reach, [&](const Near& near) {
      if (counts(near.index)) {
        nearest = near.index;
        reach = near.squaredDistance;
      }
    });
    return nearest;
  }

private:
  std::vector<Vector<3>> points_;
  std::vector<Vector<3>> shifts_;
  BoxTree<3> tree_;
};

} // namespace powercells
