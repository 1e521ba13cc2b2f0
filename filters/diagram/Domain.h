#pragma once

#include "diagram/Tile.h"
#include "lifting/insertion/ConeHull.h"
#include "lifting/predicates/Sites.h"
#include "support/Execution.h"

#include <optional>
#include <vector>

namespace powercells {

/// A convex polytope with a volume; if it is a box, upright or tilted, periodic along any edges.
template <int D>
class Domain {
public:
  /// The box must have a volume.
  explicit Domain(const Box<D>& box, const Periodicity<D>& periodic = {});
  explicit Domain(const Tile<D>& tile);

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
  /// Whether it is a box along the axes.
  bool isBox() const { return isTile_ && !tile_.isTilted(); }
  /// Whether it is a box, upright or tilted. Otherwise `tile` is just its bounds.
  bool isTile() const { return isTile_; }
  const Tile<D>& tile() const { return tile_; }
  const Periodicity<D>& periodic() const { return tile_.periodic(); }
  bool isPeriodic() const { return periodic()[0] || periodic()[1] || periodic()[D - 1]; }
  /// It must be a tile, unless no axis is periodic.
  Domain withPeriodicity(const Periodicity<D>& periodic) const;
  Domain withoutPeriodicity() const { return withPeriodicity({}); }
  /// Whether one of the walls is a side across which space repeats.
  bool isSeam(int wall) const { return isTile_ && periodic()[wall / 2]; }
  bool contains(const Vector<D>& point) const;

  Vector<D> wrap(const Vector<D>& point) const { return isPeriodic() ? tile_.wrap(point) : point; }
  Vector<D> shortest(const Vector<D>& step) const {
    return isPeriodic() ? tile_.shortest(step) : step;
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
  /// Sets everything, as for a domain that is no tile. False if the walls enclose no volume.
  bool enclose(const std::vector<Wall<D>>& walls, const Execution& execution);

  /// The walls whose faces are wider than the resolution. The others only graze an edge or a
  /// vertex.
  std::vector<Wall<D>> wallsWithArea() const;

  std::vector<Wall<D>> walls_;
  std::vector<ConeFacet<D>> corners_;
  std::vector<Vector<D>> cornerPositions_;
  Box<D> bounds_;
  Tile<D> tile_;
  bool isTile_ = false;
  double resolution_ = 0;
};

} // namespace powercells
