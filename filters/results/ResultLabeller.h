#pragma once

#include "curved/SiteTree.h"
#include "data/Arrays.h"
#include "diagram/Labeller.h"

#include <optional>

namespace powercells {

/// How a result measures distances. It is the squared one for anything else.
struct ResultDistance {
  Metric metric;
  /// Brings a place, along the axes, into the plane of a 2D result.
  Eigen::Matrix3d flattening = Eigen::Matrix3d::Identity();

  ResultDistance() = default;
  /// Throws InputError if the fields hold an exponent that is out of range.
  ResultDistance(const Arrays& fields, const Eigen::Matrix3d& axes);
};

/// A Labeller for any distance.
class ResultLabeller {
public:
  /// The periods of another distance than the squared one are not tilted.
  ResultLabeller(Generators<3> generators, std::vector<Label> labels,
                 const Eigen::Matrix3d& periods, const ResultDistance& distance,
                 const Execution& execution);
  ResultLabeller(const ResultLabeller&) = delete;
  ResultLabeller& operator=(const ResultLabeller&) = delete;

  void label(const PointGrid& grid, Label* labels, const Execution& execution) const;
  void label(const std::vector<Vector<3>>& points, Label* labels, const Execution& execution) const;
  void label(const PointGrid& grid, int* labels, int* indices, const Execution& execution) const;

private:
  /// Calls take(index, generator) for each point.
  template <typename Take>
  void labelByTree(const PointGrid& grid, const Take& take, const Execution& execution) const;

  std::optional<Labeller> squared_;
  // For any other distance.
  Eigen::Matrix3d flattening_;
  std::optional<TabulatedMetric> metric_;
  std::optional<SiteTree<3>> tree_;
  std::vector<Label> labels_;
};

} // namespace powercells
