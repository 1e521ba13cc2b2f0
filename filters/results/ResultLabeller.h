#pragma once

#include "curved/SiteTree.h"
#include "curved/tensors/TensorSites.h"
#include "data/Arrays.h"
#include "results/DrawnCells.h"

#include <optional>

namespace powercells {

/// How a result measures distances. It is the squared one for anything else.
struct ResultDistance {
  Metric metric;
  /// Brings a place, along the axes, into the plane of a 2D result.
  Eigen::Matrix3d flattening = Eigen::Matrix3d::Identity();
  /// Divides a step, along the axes, by the aspect ratio.
  Eigen::Matrix3d squeezing = Eigen::Matrix3d::Identity();
  /// Null unless it measures travel times.
  std::shared_ptr<const DrawnCells> cells;

  /// Along the axes, for each id. Empty unless it has any.
  std::vector<Tensor<3>> tensors;

  ResultDistance() = default;
  /// The ids rise, and are those of these rows of the seeds. Throws InputError if an exponent or a
  /// tensor is out of range.
  ResultDistance(const Source& result, const Data& seeds, const std::vector<Id>& rows,
                 const std::vector<Label>& seedIds, const Eigen::Matrix3d& axes,
                 const Execution& execution);
};

/// A Labeller for any distance. A place that no cell serves has the label −1.
class ResultLabeller {
public:
  /// Periods are not tilted unless the exponent is 2.
  ResultLabeller(Generators<3> generators, std::vector<Label> labels,
                 const Eigen::Matrix3d& periods, const ResultDistance& distance,
                 const Execution& execution);
  ResultLabeller(const ResultLabeller&) = delete;
  ResultLabeller& operator=(const ResultLabeller&) = delete;

  void label(const PointGrid& grid, Label* labels, const Execution& execution) const;
  void label(std::vector<Vector<3>> points, Label* labels, const Execution& execution) const;
  void label(const PointGrid& grid, int* labels, int* indices, const Execution& execution) const;

private:
  int generatorAt(const Point& place, int guess) const;
  /// For places that have been squeezed.
  std::vector<int> generatorsByTensors(std::vector<Point> places, const Execution& execution) const;
  Label labelOf(int generator) const { return generator < 0 ? -1 : labels_[generator]; }
  /// Calls take(index, generator) for each point.
  template <typename Take>
  void labelByTree(const PointGrid& grid, const Take& take, const Execution& execution) const;

  PointGrid squeezed(const PointGrid& grid) const {
    return {squeezing_ * grid.origin, squeezing_ * grid.steps, grid.size};
  }

  Eigen::Matrix3d squeezing_;
  std::optional<Labeller> squared_;
  // For any other distance.
  Eigen::Matrix3d flattening_;
  std::shared_ptr<const DrawnCells> cells_;
  std::optional<TabulatedMetric> metric_;
  std::optional<SiteTree<3>> tree_;
  /// In place of the tree, for tensors or for a reach with the exponent 2.
  TensorSites<3> sites_;
  Tile<3> tile_;
  std::vector<Label> labels_;
};

} // namespace powercells
