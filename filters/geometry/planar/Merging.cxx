#include "geometry/planar/Merging.h"

namespace powercells {
namespace {

class TriangleMerger {
public:
  TriangleMerger(const std::vector<std::array<int, 3>>& triangles, const Plane& plane,
                 bool keepsConvex)
      : triangles_(triangles), plane_(plane), keepsConvex_(keepsConvex), isTaken_(triangles.size()),
        ring_(plane.places.size()) {
    for (int k = 0; k < 3 * count(triangles); ++k) {
      sides_.push_back({{triangles[k / 3][k % 3], triangles[k / 3][(k + 1) % 3]}, k});
    }
    std::sort(sides_.begin(), sides_.end());
  }

  Loops run() {
    std::vector<std::pair<double, int>> bySize;
    for (const auto& [a, b, c] : triangles_) {
      bySize.emplace_back(-plane_.twiceTheArea(a, b, c), count(bySize));
    }
    std::sort(bySize.begin(), bySize.end());
    Loops pieces;
    for (const auto& [size, seed] : bySize) {
      Growth best;
      for (int apex = 0; apex < (keepsConvex_ ? 1 : 3) && !isTaken_[seed]; ++apex) {
        if (Growth growth = growFrom(seed, apex); growth.members.size() > best.members.size()) {
          best = std::move(growth);
        }
      }
      for (const int member : best.members) {
        isTaken_[member] = true;
      }
      if (!best.members.empty()) {
        pieces.add(best.loop);
      }
    }
    return pieces;
  }

private:
  struct Growth {
    std::vector<int> members;
    std::vector<int> loop;
  };

  /// A point's place in the polygon that is growing, if the stamp is that polygon's.
  struct Link {
    int before = 0;
    int after = 0;
    int stamp = 0;
  };

  bool mayTake(int apex, int a, int tip, int b) const {
    if (keepsConvex_) {
      return !plane_.turnsRight(ring_[a].before, a, tip) &&
             !plane_.turnsRight(tip, b, ring_[b].after);
    }
    return a == apex || b == apex ||
           (!plane_.turnsRight(apex, a, tip) && !plane_.turnsRight(apex, tip, b));
  }

  Growth growFrom(int seed, int corner) {
    const std::array<int, 3>& first = triangles_[seed];
    ++stamp_;
    for (int k = 0; k < 3; ++k) {
      ring_[first[k]] = {first[(k + 2) % 3], first[(k + 1) % 3], stamp_};
    }
    Growth growth{{seed}, {first[corner]}};
    for (std::vector<int> open(first.begin(), first.end()); !open.empty();) {
      const int a = open.back();
      const int b = ring_[a].after;
      open.pop_back();
      const auto side = std::lower_bound(sides_.begin(), sides_.end(), std::pair(Edge{b, a}, 0));
      if (side == sides_.end() || side->first != Edge{b, a} || isTaken_[side->second / 3]) {
        continue;
      }
      const int tip = triangles_[side->second / 3][(side->second + 2) % 3];
      if (ring_[tip].stamp != stamp_ && mayTake(first[corner], a, tip, b)) {
        ring_[tip] = {a, b, stamp_};
        ring_[a].after = ring_[b].before = tip;
        growth.members.push_back(side->second / 3);
        open.insert(open.end(), {a, tip});
      }
    }
    while (ring_[growth.loop.back()].after != first[corner]) {
      growth.loop.push_back(ring_[growth.loop.back()].after);
    }
    return growth;
  }

  const std::vector<std::array<int, 3>>& triangles_;
  const Plane& plane_;
  bool keepsConvex_;
  /// Each with 3 × its triangle + the corner at which it starts.
  std::vector<std::pair<Edge, int>> sides_;
  std::vector<bool> isTaken_;
  std::vector<Link> ring_;
  int stamp_ = 0;
};

} // namespace

Loops mergedIntoConvexPieces(const std::vector<std::array<int, 3>>& triangles, const Plane& plane) {
  return TriangleMerger(triangles, plane, true).run();
}

Loops mergedIntoFans(const std::vector<std::array<int, 3>>& triangles, const Plane& plane) {
  return TriangleMerger(triangles, plane, false).run();
}

} // namespace powercells
