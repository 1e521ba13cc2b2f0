#pragma once

#include "medium/Medium.h"
#include "solver/transport/MassRanges.h"

namespace powercells {

template <int D>
struct PointFit {
  /// Those of the least energy within the ranges, if a few points may be split between cells.
  Eigen::VectorXd lifts;
  /// Of those cells, about their generators.
  std::vector<Moments<D>> moments;
  /// Nearly the same lifts, with which every point is clearly in one cell.
  Eigen::VectorXd wholeLifts;
  /// Of the points near the borders, whose cells the lifts may leave open.
  std::vector<PointShare<D>> shares{};
};

/// For a medium of point masses, whose cells Newton's method cannot follow. It starts from the
/// lifts, with lumps of many points where much mass must move, and ends with single points.
template <int D>
PointFit<D> fitPoints(const Medium<D>& medium, const Generators<D>& generators,
                      const MassRanges& ranges, const Eigen::VectorXd& lifts,
                      const Execution& execution);

} // namespace powercells
