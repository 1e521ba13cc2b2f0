#pragma once

#include "geometry/Clipping.h"

#include <vector>

namespace powercells {

/// The part of a tetrahedron where some linear functions are not positive. Its points are in the
/// coordinates in which the corners are 0 and the unit vectors.
class TetrahedronCut {
public:
  struct Bound {
    /// At the corners.
    Eigen::Vector4d values;
    /// Whether a corner where it is 0 is lost.
    bool losesTies;
    int label;
    /// What the values have been divided by, so that their gradient has length 1.
    double scale = 1;

    bool loses(int corner) const {
      return values[corner] > 0 || (values[corner] == 0 && losesTies);
    }
    Wall<3> wall() const { return {values.tail<3>().array() - values[0], -values[0]}; }
  };

  void reset() { bounds_.clear(); }
  /// Returns false if nothing is left.
  bool add(Bound bound);
  /// Those that cut.
  const std::vector<Bound>& bounds() const { return bounds_; }

  /// The face on one of them, wound outward. It may have no corners.
  const std::vector<Vector<3>>& faceOn(const Bound& bound);

  /// They have a positive volume.
  template <typename Visit>
  void forEachTetrahedron(const Visit& visit) {
    solid_.reset({Vector<3>::Zero(), Vector<3>::UnitX(), Vector<3>::UnitY(), Vector<3>::UnitZ()});
    for (const Bound& bound : bounds_) {
      solid_.clip(bound.wall());
    }
    solid_.forEachSimplex(visit);
  }

private:
  std::vector<Bound> bounds_;
  ClippedSimplex<3, 4> solid_;
  std::vector<Vector<3>> face_;
  std::vector<Vector<3>> kept_;
};

} // namespace powercells
