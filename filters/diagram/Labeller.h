#pragma once

#include "diagram/Generators.h"
#include "support/Execution.h"

#include <cstdint>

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
  /// A period is 0 along an axis that does not repeat. Generator i has labels[i].
  Labeller(Generators<3> generators, std::vector<Label> labels, const Vector<3>& periods)
      : generators_(std::move(generators)), labels_(std::move(labels)), periods_(periods) {}

  void label(const PointGrid& grid, Label* labels, const Execution& execution) const;
  void label(const std::vector<Vector<3>>& points, Label* labels, const Execution& execution) const;

private:
  using Candidates = std::vector<int>;
  struct Batch;

  template <typename Part>
  void labelAll(const Part& all, Label* labels, const Execution& execution) const;
  /// Uses the lists after `candidates` as scratch.
  template <typename Part>
  void labelPart(const Part& part, Candidates* candidates, Label* labels) const;

  void narrow(const Box<3>& bounds, const Candidates& from, Candidates& to) const;
  void compare(Batch& batch, const Box<3>& bounds, const Candidates& candidates) const;
  /// The whole periods in a step.
  Vector<3> periodsIn(const Vector<3>& step) const;

  Generators<3> generators_;
  std::vector<Label> labels_;
  Vector<3> periods_;
};

} // namespace powercells
