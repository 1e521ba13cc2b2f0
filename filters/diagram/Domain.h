#pragma once

#include "lifting/insertion/ConeHull.h"
#include "lifting/predicates/Sites.h"
#include "support/Execution.h"

#include <optional>
#include <vector>

namespace powercells {

template <int D>
using Periodicity = std::array<bool, D>;

/// A convex polytope with a volume; if it is a box, periodic along any of its axes.
template <int D>
class Domain {
public:
  /// The box must have a volume.
  explicit Domain(const Box<D>& box, const Periodicity<D>& periodic = {});

  /// Nothing if the points span no volume.
  static std::optional<Domain> hullOf(const std::vector<Vector<D>>& points,
                                      const Execution& execution);

  /// The part inside these walls, not periodic. Nothing if it has no volume.
  std::optional<Domain> cutBy(const std::vector<Wall<D>>& others, const Execution& execution) const;

  /// The part inside a box, not periodic. The box may reach across a periodic side, into the next
  /// period. Nothing if the part has no volume.
  std::optional<Domain> partIn(const Box<D>& box, const Execution& execution) const;

  /// The image under x ↦ origin + scales · x, not periodic. The scales are positive.
  std::optional<Domain> stretched(const Vector<D>& origin, const Vector<D>& scales,
                                  const Execution& execution) const;

  /// A box has its walls in the order lower x, upper x, lower y, ...
  const std::vector<Wall<D>>& walls() const { return walls_; }
  /// Where D walls meet. A vertex where more meet is several corners at one place.
  const std::vector<ConeFacet<D>>& corners() const { return corners_; }
  const std::vector<Vector<D>>& cornerPositions() const { return cornerPositions_; }
  /// The boundary as segments or triangles of corners, wound outward. Some may have no size.
  std::vector<std::array<int, D>> facets() const;
  const Box<D>& bounds() const { return bounds_; }
  /// The mean of the corners, which is inside.
  Vector<D> centre() const;
  bool isBox() const { return isBox_; }
  const Periodicity<D>& periodic() const { return periodic_; }
  bool isPeriodic() const { return periodic_[0] || periodic_[1] || periodic_[D - 1]; }
  Domain withoutPeriodicity() const {
    Domain walled = *this;
    walled.periodic_ = {};
    return walled;
  }
  bool contains(const Vector<D>& point) const;

  /// The same point of the periodic space, in [lower, upper) along each periodic axis.
  Vector<D> wrap(Vector<D> point) const;

  /// The shortest step that leads to the same point of the periodic space.
  Vector<D> shortest(Vector<D> step) const {
    for (int axis = 0; axis < D; ++axis) {
      const double period = bounds_.sizes()[axis];
      step[axis] -= periodic_[axis] ? period * std::rint(step[axis] / period) : 0;
    }
    return step;
  }

  /// The length below which a feature is taken for the rounding of coordinates.
  double resolution() const { return resolution_; }
  /// Allows for coordinates that were rounded at this distance from another origin.
  void allowForOffset(double distance);

private:
  Domain() = default;
  /// The walls must start with those of a box.
  static std::optional<Domain> fromWalls(const std::vector<Wall<D>>& walls,
                                         const Execution& execution);
  /// Sets everything but the periodicity. False if the walls enclose no volume.
  bool enclose(const std::vector<Wall<D>>& walls, const Execution& execution);

  /// The walls whose faces are wider than the resolution. The others only graze an edge or a
  /// vertex.
  std::vector<Wall<D>> wallsWithArea() const;

  std::vector<Wall<D>> walls_;
  std::vector<ConeFacet<D>> corners_;
  std::vector<Vector<D>> cornerPositions_;
  Box<D> bounds_;
  Periodicity<D> periodic_{};
  bool isBox_ = false;
  double resolution_ = 0;
};

} // namespace powercells
