#pragma once

#include "data/Frame.h"
#include "support/Ranks.h"

#include <optional>

namespace powercells {

/// The box that some seeds were made for. It travels with them, in their field data.
struct SeedBox {
  /// Orthonormal columns. They are the directions of its edges, unless it is tilted.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  /// Along them, from the world's origin.
  Box<3> bounds;
  /// xy, xz and yz, by which its second and third edges lean along the earlier axes.
  Point tilt = Point::Zero();

  /// As columns, along the axes.
  Eigen::Matrix3d edges() const;

  /// The edges are columns.
  static SeedBox spannedBy(const Point& corner, const Eigen::Matrix3d& edges);

  /// Nothing if they have none, or have been moved or filtered since it was written. Each of the
  /// holders has a share of them.
  static std::optional<SeedBox> of(const Data& seeds, const Ranks& holders = oneRank);
  /// Whatever has become of the seeds.
  static std::optional<SeedBox> writtenIn(const Arrays& fields);

  void writeTo(Arrays& fields) const;
};

/// Notes the bounds of the seeds themselves. Filters pass field data on unchanged, so without them
/// a box would outlive a Transform.
void writeSeedBounds(const Box<3>& bounds, Arrays& fields);

/// Whether the seeds have other bounds than were noted. False if none were.
bool haveOtherBounds(const Data& seeds, double size, const Ranks& holders = oneRank);

} // namespace powercells
