#include "shape/meshing/BodyShape.h"

#include "geometry/ThinShapes.h"
#include "support/DisjointSets.h"
#include "support/Random.h"

#include <tuple>

namespace powercells {

BodyShape::BodyShape(const Bodies& bodies, Body body)
    : points_(bodies.points()), tolerance_(bodies.tolerance()), body_(std::move(body)),
      polygons_(bodies.polygonsOf(body_)) {
  if (body_.empty()) {
    return;
  }
  measure(false);
  if (isSwamped(volume_, reach_)) {
    measure(true);
  }
}

void BodyShape::measure(bool isThin) {
  const Vector<3>& apex = points_[polygons_[0][0]];
  Vector<3> first = Vector<3>::Zero();
  volume_ = area_ = 0;
  normals_.clear();
  for (int face = 0; face < polygons_.size(); ++face) {
    const Loops::Loop loop = polygons_[face];
    Vector<3> area = Vector<3>::Zero();
    double width = 0;
    for (int k = 2; k < loop.size(); ++k) {
      const Facet<3> own{points_[loop[0]], points_[loop[k - 1]], points_[loop[k]]};
      const Facet<3> facet = relativeTo<3, 3>(apex, own);
      const double cone =
          isThin ? accurateMomentsOfCone(apex, own).mass : coneVolume<3>(Vector<3>::Zero(), facet);
      area += isThin ? accurateAreaVectorOf(own) : areaVectorOf(facet);
      width = std::max({width, (facet[1] - facet[0]).norm(), (facet[2] - facet[0]).norm()});
      volume_ += cone;
      first += cone / 4 * (facet[0] + facet[1] + facet[2]);
    }
    reach_ = std::max(reach_, width + (points_[loop[0]] - apex).lpNorm<Eigen::Infinity>());
    area_ += area.norm();
    normals_.push_back(area.norm() > tolerance_ * width ? area.normalized() : Vector<3>::Zero());
  }
  centroid_ = volume_ != 0 ? Vector<3>(apex + first / volume_) : apex;
}

std::vector<BodyShape::EdgeUse> BodyShape::edgeUses() const {
  std::vector<EdgeUse> uses;
  uses.reserve(polygons_.corners().size());
  for (int face = 0; face < polygons_.size(); ++face) {
    const Loops::Loop loop = polygons_[face];
    for (int k = 0; k < loop.size(); ++k) {
      const int to = loop.round(k + 1);
      uses.push_back({{std::min(loop[k], to), std::max(loop[k], to)}, face, loop[k] < to});
    }
  }
  std::sort(uses.begin(), uses.end(), [](const EdgeUse& a, const EdgeUse& b) {
    return std::tie(a.ends[0], a.ends[1], a.face) < std::tie(b.ends[0], b.ends[1], b.face);
  });
  return uses;
}

std::vector<Body> BodyShape::shells() const {
  const std::vector<EdgeUse> uses = edgeUses();
  DisjointSets sets(body_.size());
  std::vector<Span<const EdgeUse>> crowded;
  for (int first = 0, next = 0; first < count(uses); first = next) {
    while (next < count(uses) && uses[next].ends == uses[first].ends) {
      ++next;
    }
    if (next - first == 2) {
      sets.join(uses[first].face, uses[first + 1].face);
    } else {
      crowded.push_back({&uses[first], next - first});
    }
  }
  // Where more than two faces meet, those that would be left open stay together.
  for (const Span<const EdgeUse> edge : crowded) {
    std::map<int, int> balances;
    for (const EdgeUse& use : edge) {
      balances[sets.leastWith(use.face)] += use.isForward ? 1 : -1;
    }
    int open = -1;
    for (const auto& [shell, balance] : balances) {
      if (balance != 0) {
        open = open < 0 ? shell : open;
        sets.join(shell, open);
      }
    }
  }
  std::vector<Body> found = sets.groups();
  for (Body& shell : found) {
    std::transform(shell.begin(), shell.end(), shell.begin(),
                   [this](int face) { return body_[face]; });
  }
  return found;
}

/// Steps behind whichever face hides most, as in the relaxation of Agmon (1954).
std::optional<Vector<3>> BodyShape::viewpoint() const {
  const double margin = 0.03 * volume_ / area_;
  Vector<3> point = centroid_;
  for (int round = 0; round < 24; ++round) {
    std::pair<double, int> worst{infinity, 0};
    for (int face = 0; face < polygons_.size(); ++face) {
      if (!normals_[face].isZero(0)) {
        worst = std::min(worst, {normals_[face].dot(points_[polygons_[face][0]] - point), face});
      }
    }
    if (worst.first >= margin) {
      return point;
    }
    point -= (3 * margin - worst.first) * normals_[worst.second];
  }
  return std::nullopt;
}

std::optional<Wall<3>> BodyShape::planeThroughANotch() const {
  const std::vector<EdgeUse> uses = edgeUses();
  std::optional<Wall<3>> best;
  double deepest = 0;
  for (int k = 1; k < count(uses); ++k) {
    const EdgeUse& use = uses[k];
    if (use.ends != uses[k - 1].ends || use.isForward == uses[k - 1].isForward) {
      continue;
    }
    const Vector<3>& own = normals_[use.face];
    const Vector<3>& other = normals_[uses[k - 1].face];
    const Vector<3> step = (use.isForward ? 1 : -1) * (points_[use.ends[1]] - points_[use.ends[0]]);
    const Vector<3> along = step.normalized();
    const double angle = std::atan2(other.cross(own).dot(along), own.dot(other));
    if (angle > 1e-9 && angle * step.norm() > deepest) {
      deepest = angle * step.norm();
      const Vector<3> outward = along.cross(own - other).normalized();
      // A part's plane of symmetry would pass close by other corners.
      const Vector<3> normal =
          (outward.cross(along) + std::tan(0.0437 * (std::acos(-1.0) - angle)) * outward)
              .normalized();
      best = Wall<3>{normal, normal.dot(points_[use.ends[0]])};
    }
  }
  return best;
}

Wall<3> BodyShape::planeThroughTheMiddle(int variant) const {
  Box<3> bounds;
  for (const int point : polygons_.corners()) {
    bounds.extend(points_[point]);
  }
  int axis = 0;
  bounds.sizes().maxCoeff(&axis);
  Random random(variant);
  const Vector<3> slant =
      Vector<3>::NullaryExpr([&random] { return 0.05 + 0.1 * random.uniform(); });
  const Vector<3> normal = (Vector<3>::Unit(axis) + slant).normalized();
  Box<1> span;
  for (const int point : polygons_.corners()) {
    span.extend(Vector<1>(normal.dot(points_[point])));
  }
  return {normal, span.min()[0] + 0.4813 * span.sizes()[0]};
}

} // namespace powercells
