#pragma once

#include "data/Frame.h"
#include "settings/Request.h"
#include "support/Ranks.h"

namespace powercells {

/// How space repeats: along the columns of `axes`, with the period 0 where it does not.
struct Repetition {
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  Point periods = Point::Zero();
  /// As in SeedBox.
  Point tilt = Point::Zero();

  /// The step of each period, as a column along the axes.
  Eigen::Matrix3d steps() const;
};

/// For labelling some blocks: that of a periodic result, or else as the property Periodic asks.
Repetition repetitionFor(const std::vector<const Data*>& blocks, const Data& seeds,
                         const std::array<int, 3>& periodic, Warnings& warnings,
                         const Ranks& ranks);

} // namespace powercells
