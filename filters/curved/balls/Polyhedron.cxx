#include "curved/balls/Polyhedron.h"

#include <map>

namespace powercells {

Polyhedron Polyhedron::geodesic(int subdivisions) {
  Polyhedron ball;
  const Eigen::AngleAxisd turn(0.7548776662, Vector<3>(0.57, 0.32, 0.75).normalized());
  for (int k = 0; k < 6; ++k) {
    ball.points.emplace_back(turn * Vector<3>((k < 3 ? 1 : -1) * Vector<3>::Unit(k % 3)));
  }
  for (int octant = 0; octant < 8; ++octant) {
    const std::array sides{octant & 1, octant >> 1 & 1, octant >> 2};
    ball.faces.add(std::array{3 * sides[0], 1 + 3 * sides[1], 2 + 3 * sides[2]},
                   (sides[0] + sides[1] + sides[2]) % 2 == 1);
  }
  for (int level = 0; level < subdivisions; ++level) {
    std::map<std::pair<int, int>, int> middles;
    const auto middleOf = [&](int a, int b) {
      const auto [found, isNew] = middles.emplace(std::minmax(a, b), count(ball.points));
      if (isNew) {
        ball.points.push_back((ball.points[a] + ball.points[b]).normalized());
      }
      return found->second;
    };
    Loops finer;
    for (int face = 0; face < ball.faces.size(); ++face) {
      const Loops::Loop own = ball.faces[face];
      const std::array inner{middleOf(own[0], own[1]), middleOf(own[1], own[2]),
                             middleOf(own[2], own[0])};
      finer.add(inner);
      for (int k = 0; k < 3; ++k) {
        finer.add(std::array{own[k], inner[k], inner[(k + 2) % 3]});
      }
    }
    ball.faces = std::move(finer);
  }
  return ball;
}

void Polyhedron::clip(const Wall<3>& wall) {
  std::map<std::pair<int, int>, int> crossings;
  // For each corner of the new face, the next.
  std::map<int, int> rim;
  Loops kept;
  std::vector<int> corners;
  std::vector<int> exits;
  for (int face = 0; face < faces.size(); ++face) {
    const Loops::Loop own = faces[face];
    corners.clear();
    exits.clear();
    clipPolygon(
        own.size(), true, [&](int k) { return wall.normal.dot(points[own[k]]) - wall.offset; },
        [&](int k) { corners.push_back(own[k]); },
        [&](int k, int next, double from, double to) {
          const auto [found, isNew] =
              crossings.emplace(std::minmax(own[k], own[next]), count(points));
          if (isNew) {
            points.push_back(crossingOf<3>(points[own[k]], from, points[own[next]], to));
          }
          exits.insert(exits.end(), to > 0 ? 1 : 0, count(corners));
          corners.push_back(found->second);
        });
    for (const int exit : exits) {
      rim[corners[(exit + 1) % corners.size()]] = corners[exit];
    }
    if (!corners.empty()) {
      kept.add(corners);
    }
  }
  while (!rim.empty()) {
    corners.clear();
    for (auto at = rim.begin(); at != rim.end(); at = rim.find(corners.back())) {
      corners.push_back(at->second);
      rim.erase(at);
    }
    kept.add(corners);
  }
  faces = std::move(kept);
}

} // namespace powercells
