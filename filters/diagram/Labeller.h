#pragma once

#include "diagram/Generators.h"
#include "diagram/Tile.h"
#include "support/Execution.h"

#include <cstdint>
#include <optional>

namespace powercells {

/// The same type as vtkIdType.
using Label = long long;

/// The points origin + steps · (i, j, k), with i running fastest.
struct PointGrid {
  Vector<3> origin;
  Eigen::Matrix3d steps;
  Eigen::Vector3i size;
};

/// Finds the generator of least power at many points, just as trying them all would: of equals, the
/// first. It halves the set of points again and again, and keeps for each part only the generators
/// that may win within its bounds (after Kanungo and others 2002).
class Labeller {
public:
  /// The periods are the columns of an upper triangular matrix, with 0 for an edge that does not
  /// repeat. Generator i has labels[i].
  Labeller(Generators<3> generators, std::vector<Label> labels, const Eigen::Matrix3d& periods);

  void label(const PointGrid& grid, Label* labels, const Execution& execution) const;
  void label(const std::vector<Vector<3>>& points, Label* labels, const Execution& execution) const;
  /// Gives the generators' indices too. The labels must fit, or be null.
  void label(const PointGrid& grid, int* labels, int* indices, const Execution& execution) const;

private:
  using Candidates = std::vector<int>;
  struct Batch;

  /// Calls take(first, count, generator) for runs of points, by their indices.
  template <typename Part, typename Take>
  void labelAll(const Part& all, const Take& take, const Execution& execution) const;
  /// Uses the lists after `candidates` as scratch.
  template <typename Part, typename Take>
  void labelPart(const Part& part, Candidates* candidates, const Take& take) const;
  template <typename Take>
  void labelGrid(const PointGrid& grid, const Take& take, const Execution& execution) const;

  void narrow(const Box<3>& bounds, const Candidates& from, Candidates& to) const;
  void compare(Batch& batch, const Box<3>& bounds, const Candidates& candidates) const;
  /// The whole periods in a step. Where they are sheared, others may leave a shorter one.
  Vector<3> periodsIn(const Vector<3>& step) const;
  /// Within `reach` of a centre, the least by which the squared distance from any copy of a
  /// generator exceeds that from the leader, plus |lead|². Both steps lead to the centre.
  double leastExcess(const Vector<3>& step, const Vector<3>& lead, const Vector<3>& reach) const;

  Generators<3> generators_;
  std::vector<Label> labels_;
  /// To the coordinates of all the rest, in which the periods span the periodic axes.
  Eigen::Matrix3d turn_ = Eigen::Matrix3d::Identity();
  Eigen::Matrix3d steps_;
  Vector<3> periods_;
  /// Only if the periods are sheared.
  std::optional<Tile<3>> tile_;
};

} // namespace powercells
