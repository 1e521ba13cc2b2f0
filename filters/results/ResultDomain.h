#pragma once

#include "data/SeedBox.h"
#include "diagram/Labeller.h"
#include "settings/Request.h"
#include "shape/Solid.h"

#include <functional>
#include <optional>
#include <variant>

namespace powercells {

/// The domain of a diagram filter's result, as its fields and its cells tell it.
class ResultDomain {
public:
  /// Throws InputError unless the fields are a result's, in 2D or 3D.
  ResultDomain(const Source& result, const Arrays& fields, Warnings& warnings,
               const Execution& execution);

  const Eigen::Matrix3d& axes() const { return box_.axes; }
  /// Along the axes. A box that leans along a periodic axis is taken upright, since that holds one
  /// period too.
  Box<3> bounds() const;

  /// Calls visit(first, count) for runs of the grid's points that are outside. Its steps are along
  /// the axes.
  void forEachRunOutside(const PointGrid& grid, const std::function<void(std::int64_t, int)>& visit,
                         const Execution& execution) const;

  /// −1 in 3D, and also if the fields are not a result's.
  static int flatAxisIn(const Arrays& fields);

private:
  /// The points from `first` on and before `last` of a row are within the walls.
  std::pair<int, int> partWithinWalls(const Point& start, const Point& step, int size) const;

  SeedBox box_;
  Frame frame_;
  /// 1 for each axis that does not repeat.
  Point isBounded_;
  /// Along the axes.
  std::vector<Wall<3>> walls_;
  /// If there are no walls.
  std::variant<std::monostate, Solid<2>, Solid<3>> shape_;
};

} // namespace powercells
