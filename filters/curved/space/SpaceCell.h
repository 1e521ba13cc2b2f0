#pragma once

#include "curved/CurvedCell.h"
#include "curved/CurvedProblem.h"
#include "curved/Sums.h"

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
  /// A box in the grid's units, which this offset brings to the cell.
  void addBox(const Box<3>& box, const Vector<3>& offset, const Image<3>& grid, double share = 1);
  CurvedFace<3>& faceWith(const Copy<3>& rival) { return powercells::faceWith(rival, faces_); }

  /// Gives this share to another rule for the same cell. It keeps its own faces.
  void blendWith(const CurvedCell& other, double share);
  /// Leaves only its volume and its faces.
  void dropRule();
  /// One for each number below `partCount` that partAt gives.
  std::vector<CurvedCell> parts(int partCount, const std::function<int(const Vector<3>&)>& partAt,
                                const CurvedProblem<3>& problem) const;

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

  struct WholeBox {
    Box<3> box;
    Vector<3> offset;
    double share;
  };

  std::vector<Node> nodes_;
  std::vector<std::pair<Vector<3>, Vector<3>>> cones_;
  std::vector<WholeBox> boxes_;
  std::vector<CurvedFace<3>> faces_;
  double volume_ = 0;
  double layerVolume_ = 0;
  Vector<3> origin_ = Vector<3>::Zero();
  Vector<3> first_ = Vector<3>::Zero();
};

} // namespace powercells
