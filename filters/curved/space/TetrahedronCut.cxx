#include "curved/space/TetrahedronCut.h"

#include <algorithm>

namespace powercells {
namespace {

/// Where a function is 0 within the whole tetrahedron.
void sectionBy(const TetrahedronCut::Bound& bound, std::vector<Vector<3>>& face) {
  // The corners that are kept come first. An odd permutation turns the face over.
  std::array<int, 4> order{0, 1, 2, 3};
  int keptCount = 0;
  int swaps = 0;
  for (int corner = 0; corner < 4; ++corner) {
    if (!bound.loses(corner)) {
      std::rotate(order.begin() + keptCount, order.begin() + corner, order.begin() + corner + 1);
      swaps += corner - keptCount++;
    }
  }
  const auto between = [&](int kept, int lost) {
    const double share =
        bound.values[order[kept]] / (bound.values[order[kept]] - bound.values[order[lost]]);
    Eigen::Vector4d weights = Eigen::Vector4d::Zero();
    weights[order[kept]] = 1 - share;
    weights[order[lost]] = share;
    return Vector<3>(weights.tail<3>());
  };
  if (keptCount == 1) {
    face = {between(0, 1), between(0, 2), between(0, 3)};
  } else if (keptCount == 2) {
    face = {between(0, 2), between(0, 3), between(1, 3), between(1, 2)};
  } else {
    face = {between(0, 3), between(1, 3), between(2, 3)};
  }
  if (swaps % 2 == 1) {
    std::reverse(face.begin(), face.end());
  }
}

} // namespace

bool TetrahedronCut::add(Bound bound) {
  int lost = 0;
  for (int corner = 0; corner < 4; ++corner) {
    lost += bound.loses(corner) ? 1 : 0;
  }
  if (lost > 0 && lost < 4 && !bound.values.isZero(0)) {
    bound.scale = bound.wall().normal.norm();
    bound.values /= bound.scale;
    bounds_.push_back(bound);
  }
  return lost < 4;
}

const std::vector<Vector<3>>& TetrahedronCut::faceOn(const Bound& bound) {
  sectionBy(bound, face_);
  for (const Bound& other : bounds_) {
    if (&other == &bound) {
      continue;
    }
    // On this face its own function is 0, and may be added at will. Of two that nearly coincide,
    // both faces are thus cut by the same small difference, and agree whatever rounding does.
    const double sign = other.wall().normal.dot(bound.wall().normal) > 0 ? -1 : 1;
    const Wall<3> wall = Bound{other.values + sign * bound.values, false, 0}.wall();
    face_.resize(other.values == bound.values && &other < &bound ? 0 : face_.size());
    clipPolygon<3>(face_, true, wall, kept_);
  }
  return face_;
}

} // namespace powercells
