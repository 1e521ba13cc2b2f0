#pragma once

#include "shape/meshing/Bodies.h"

#include <optional>

namespace powercells {

/// What the polygons of a body, as it is now, tell of its shape.
class BodyShape {
public:
  BodyShape(const Bodies& bodies, Body body);

  /// Negative for a cavity.
  double volume() const { return volume_; }
  bool isAFilm() const { return std::abs(volume_) <= area_ * tolerance_ / 8; }
  /// Whether it is more than a line or a point, or one face with its own back.
  bool hasWidth() const { return faceCount() > 2 && area_ > 16 * tolerance_ * reach_; }
  const Vector<3>& centroid() const { return centroid_; }
  int faceCount() const { return count(body_); }

  /// The closed parts that hang together by edges of just two faces.
  std::vector<Body> shells() const;

  /// A point that sees every face from the inside, and not at a glancing angle.
  std::optional<Vector<3>> viewpoint() const;

  /// A plane through the edge that spoils its convexity most, which leaves both sides convex there.
  std::optional<Wall<3>> planeThroughANotch() const;

  /// A plane across its longest side, at a slant that nothing else is likely to have.
  Wall<3> planeThroughTheMiddle(int variant) const;

private:
  struct EdgeUse {
    Edge ends;
    int face;
    bool isForward;
  };

  void measure(bool isThin);
  /// Those of one edge follow each other.
  std::vector<EdgeUse> edgeUses() const;

  const std::vector<Vector<3>>& points_;
  double tolerance_;
  Body body_;
  Loops polygons_;
  /// Of length 1, or 0 for a face too thin to have one.
  std::vector<Vector<3>> normals_;
  double volume_ = 0;
  double area_ = 0;
  /// About how far it extends from its first corner.
  double reach_ = 0;
  Vector<3> centroid_ = Vector<3>::Zero();
};

} // namespace powercells
