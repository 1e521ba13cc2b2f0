#pragma once

#include "algebra/MassRanges.h"
#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "diagram/Metric.h"
#include "diagram/Moments.h"

namespace powercells {

template <int D>
class PointMasses;

/// The part of a point's mass that a cell has. One more than the last generator stands for none.
template <int D>
struct PointShare {
  Vector<D> place;
  int generator;
  double mass;
};

template <int D>
struct PointFit {
  /// Those of the least energy within the ranges, if a few points may be split between cells.
  Eigen::VectorXd offsets;
  /// Of those cells, about their generators. Empty unless they give the transport and the centroid.
  std::vector<Moments<D>> moments;
  /// Nearly the same offsets, with which every point is clearly in one cell.
  Eigen::VectorXd wholeOffsets;
  /// Of the points near the borders, whose cells the offsets may leave open.
  std::vector<PointShare<D>> shares{};
  /// The convex cost of the masses was taken as straight over each such length.
  double tread = 0;
};

/// Newton's method cannot follow the cells of point masses. This starts from the offsets, with
/// lumps of many points where much mass must move, and ends with single points.
template <int D>
PointFit<D> fitPoints(const PointMasses<D>& points, double totalMass, const Domain<D>& domain,
                      const Metric& metric, const Generators<D>& generators,
                      const MassRanges& ranges, const Eigen::VectorXd& offsets,
                      const Execution& execution);

} // namespace powercells
