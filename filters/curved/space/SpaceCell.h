#pragma once

#include "curved/CurvedCell.h"
#include "curved/CurvedProblem.h"
#include "curved/NodeBatch.h"

#include <functional>
#include <vector>

namespace powercells {

/// A rule of quadrature over the cell: whole boxes inside and single nodes near its boundary or,
/// for density 1, the cones over that boundary. In a periodic box it lies about its wrapped
/// generator.
template <>
class CurvedCell<3> {
public:
  CurvedCell() = default;
  /// Volumes are summed about a place that is near.
  explicit CurvedCell(const Vector<3>& origin) : origin_(origin) {}

  void addNode(const Vector<3>& place, double volume, double density);
  /// A node whose volume, of either sign, corrects a flat face.
  void addLayer(const Vector<3>& place, double volume, double density);
  /// A node of a closed boundary, with its outward area.
  void addCone(const Vector<3>& place, const Vector<3>& area);
  /// The same for four, by their steps from the origin.
  POWERCELLS_INLINE void addFourCones(const std::array<Lanes, 3>& steps,
                                      const std::array<Lanes, 3>& areas) {
    const Lanes flux = steps[0] * areas[0] + steps[1] * areas[1] + steps[2] * areas[2];
    volume_ += flux.sum() / 3;
    cones_.push_back({steps, areas});
    coneCount_ = 4 * count(cones_);
    POWERCELLS_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      first_[axis] += (flux * steps[axis]).sum() / 4;
    }
  }
  /// A box in the grid's units, which this offset brings to the cell.
  void addBox(const Box<3>& box, const Vector<3>& offset, const Image<3>& grid, double share = 1);
  CurvedFace<3>& faceWith(const Copy<3>& rival) { return powercells::faceWith(rival, faces_); }

  /// Gives this share to another rule for the same cell, with the same origin. It keeps its own
  /// faces.
  void blendWith(const CurvedCell& other, double share);
  /// Leaves only its volume and its faces.
  void dropRule();
  /// One for each number below `partCount` that partAt gives.
  std::vector<CurvedCell> parts(int partCount, const std::function<int(const Vector<3>&)>& partAt,
                                const CurvedProblem<3>& problem) const;

  const Vector<3>& origin() const { return origin_; }
  double volume() const { return std::max(volume_, 0.0); }
  /// Of the faces with its rivals.
  double area() const;
  /// Whatever their signs.
  double layerVolume() const { return layerVolume_; }
  Vector<3> centre(const CurvedProblem<3>& /*problem*/) const { return origin_ + first_ / volume_; }
  Sums<3> sumsAbout(const Vector<3>& place, const CurvedProblem<3>& problem,
                    double tolerance) const;
  const std::vector<CurvedFace<3>>& faces(const Vector<3>& /*place*/,
                                          const CurvedProblem<3>& /*problem*/) const {
    return faces_;
  }
  std::vector<Vector<3>> outposts() const;

private:
  struct Node {
    Vector<3> place;
    double volume;
    double density;
  };

  /// Lanes that are not used have no area.
  struct FourCones {
    std::array<Lanes, 3> steps;
    std::array<Lanes, 3> areas;
  };
  /// Calls visit(place, area).
  template <typename Visit>
  void forEachCone(const Visit& visit) const;
  void addConesTo(NodeBatch<3>& batch, const Vector<3>& place, double softening) const;

  struct WholeBox {
    Box<3> box;
    Vector<3> offset;
    double share;
  };

  std::vector<Node> nodes_;
  std::vector<FourCones> cones_;
  int coneCount_ = 0;
  std::vector<WholeBox> boxes_;
  std::vector<CurvedFace<3>> faces_;
  double volume_ = 0;
  double layerVolume_ = 0;
  Vector<3> origin_ = Vector<3>::Zero();
  Vector<3> first_ = Vector<3>::Zero();
};

} // namespace powercells
