#pragma once

#include "results/meshes/LoopMesh.h"

#include <functional>
#include <optional>

namespace powercells {

/// A face of a cell of finite volumes, which may be several polygons.
struct VolumeFace {
  std::vector<int> loop;
  /// What its polygons lead to: a cell, or one of these.
  int beyond;
  static constexpr int wall = -1;
  /// From here down, each stands for one periodic face.
  static constexpr int firstPeriodic = -2;

  Point centre = Point::Zero();
  Point area = Point::Zero();
};

/// A cell as a solver of finite volumes sees it, with the measures and limits of OpenFOAM's
/// checkMesh.
class VolumeCell {
public:
  VolumeCell() = default;
  /// Merges the polygons that lie flat together and lead to the same place. On a wall, one that is
  /// too skew is also merged over a bend, down to this cosine.
  VolumeCell(std::vector<VolumeFace> polygons, const std::vector<Point>& points,
             double leastAgreement);

  const std::vector<VolumeFace>& faces() const { return faces_; }
  const Point& centre() const { return centre_; }
  double volume() const { return volume_; }

  /// 0 for a sound cell, and otherwise at least 1 for each fault.
  double faults(const std::function<Point(int beyond)>& centreOf,
                const std::vector<Point>& points) const;
  /// The same for one face. Nothing is beyond a wall.
  double faultOf(const VolumeFace& face, const std::optional<Point>& beyond,
                 const std::vector<Point>& points) const;

private:
  void measure();
  void mergeFlatFaces(const std::vector<Point>& points);
  bool mergeIfSkew(int own, double leastAgreement, const std::vector<Point>& points);

  std::vector<VolumeFace> faces_;
  Point centre_ = Point::Zero();
  double volume_ = 0;
};

} // namespace powercells
