#include "geometry/planar/Ears.h"

#include <queue>
#include <tuple>

namespace powercells {
namespace {

class EarClipper {
public:
  EarClipper(const std::vector<int>& loop, const Plane& plane)
      : loop_(loop), plane_(plane), corners_(loop.size()) {
    const int size = count(loop);
    for (int k = 0; k < size; ++k) {
      corners_[k] = {(k + size - 1) % size, (k + 1) % size, 0};
      if (!isConvex(k)) {
        obstacles_.emplace_back(plane.places[loop[k]].x(), k);
      }
    }
    std::sort(obstacles_.begin(), obstacles_.end());
  }

  void run(std::vector<std::array<int, 3>>& triangles) {
    for (int left = count(loop_); left > 2; --left) {
      const int k = nextEar();
      if (const auto [a, b, c] = triangleAt(k); a != b && b != c && c != a) {
        triangles.push_back({a, b, c});
      }
      Corner& corner = corners_[k];
      corner.version = -1;
      corners_[corner.before].after = corner.after;
      corners_[corner.after].before = corner.before;
      offer(corner.before);
      offer(corner.after);
      survivor_ = corner.after;
    }
  }

private:
  struct Corner {
    int before;
    int after;
    /// Rises when its triangle changes. −1 once it is cut off.
    int version;
  };

  std::array<int, 3> triangleAt(int k) const {
    return {loop_[corners_[k].before], loop_[k], loop_[corners_[k].after]};
  }

  template <typename Visit>
  void forEachCorner(const Visit& visit) const {
    int k = survivor_;
    do {
      visit(k);
      k = corners_[k].after;
    } while (k != survivor_);
  }

  bool isConvex(int k) const {
    const auto [a, b, c] = triangleAt(k);
    return plane_.turnsLeft(a, b, c);
  }

  double shapelinessAt(int k) const {
    const auto [a, b, c] = triangleAt(k);
    const std::vector<Vector<2>>& at = plane_.places;
    const double squares = (at[a] - at[b]).squaredNorm() + (at[b] - at[c]).squaredNorm() +
                           (at[c] - at[a]).squaredNorm();
    return squares > 0 ? plane_.twiceTheArea(a, b, c) / squares : 0;
  }

  void offer(int k) {
    ++corners_[k].version;
    if (isConvex(k)) {
      offers_.emplace(shapelinessAt(k), k, corners_[k].version);
    }
  }

  /// Only a corner that is not convex can be the first to reach into a triangle.
  bool isEar(int k) const {
    const auto [a, b, c] = triangleAt(k);
    Box<2> bounds(plane_.places[a]);
    bounds.extend(plane_.places[b]).extend(plane_.places[c]);
    bounds =
        Box<2>(bounds.min().array() - plane_.tolerance, bounds.max().array() + plane_.tolerance);
    for (auto obstacle =
             std::lower_bound(obstacles_.begin(), obstacles_.end(), std::pair(bounds.min().x(), 0));
         obstacle != obstacles_.end() && obstacle->first <= bounds.max().x(); ++obstacle) {
      const int p = loop_[obstacle->second];
      if (corners_[obstacle->second].version >= 0 && bounds.contains(plane_.places[p]) && p != a &&
          p != b && p != c && !plane_.turnsRight(c, a, p) && !plane_.turnsRight(a, b, p) &&
          !plane_.turnsRight(b, c, p)) {
        return false;
      }
    }
    return true;
  }

  int nextEar() {
    for (const bool mayRenew : {true, false}) {
      for (; !offers_.empty(); offers_.pop()) {
        if (const auto [shapeliness, k, version] = offers_.top();
            version == corners_[k].version && isEar(k)) {
          return k;
        }
      }
      if (mayRenew) {
        forEachCorner([this](int k) { offer(k); });
      }
    }
    return leastHarmful();
  }

  /// For a loop that is flat or crosses itself.
  int leastHarmful() const {
    std::pair<double, int> best{infinity, survivor_};
    forEachCorner([&](int k) {
      const auto [a, b, c] = triangleAt(k);
      best = std::min(best, {std::abs(plane_.twiceTheArea(a, b, c)), k});
    });
    return best.second;
  }

  const std::vector<int>& loop_;
  const Plane& plane_;
  std::vector<Corner> corners_;
  /// By their x.
  std::vector<std::pair<double, int>> obstacles_;
  std::priority_queue<std::tuple<double, int, int>> offers_;
  int survivor_ = 0;
};

} // namespace

void clipEars(const std::vector<int>& loop, const Plane& plane,
              std::vector<std::array<int, 3>>& triangles) {
  EarClipper(loop, plane).run(triangles);
}

} // namespace powercells
