#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "support/Buffer.h"

#include <functional>
#include <vector>

namespace powercells {

/// Nested regular grids over a domain's bounds, each about twice as coarse as the last.
template <int D>
class GridHierarchy {
public:
  /// In 3D a fourth row, which is 0, lets a node be worked on at once.
  static constexpr int rows = D == 3 ? 4 : 2;
  /// A vector at each node of a level.
  using Field = Eigen::Matrix<float, rows, Eigen::Dynamic>;
  /// A displacement and its divergence, or the force and the pressure that work on them. The
  /// spacing that was asked for is the unit of length.
  using Sample = Eigen::Matrix<float, D + 1, 1>;

  struct Level {
    Eigen::Array<int, D, 1> intervals;
    Eigen::Array<int, D, 1> nodes;
    double spacing;
  };

  /// The finest has about this spacing. The domain and the execution must outlive it.
  GridHierarchy(const Domain<D>& domain, double spacing, const Execution& execution);

  /// Finest first. None if the domain is too small for the spacing.
  const std::vector<Level>& levels() const { return levels_; }

  /// Whether a node lies on a wall across an axis of a box.
  bool isOnWall(const Level& level, int node, int axis) const;

  /// Where some generators stand on the finest level.
  struct Footing {
    /// In its intervals, sorted into slabs across the last axis.
    Buffer<std::array<float, D>> places;
    /// Where each generator's is among those, and where each slab starts.
    Buffer<int> slots;
    std::vector<int> starts;
  };
  Footing footingOf(const Generators<D>& generators) const;

  /// A field on the finest level, at one of those.
  Sample interpolate(const Field& field, const Footing& footing, int generator) const;
  /// The sum of a field on each level, on the finest.
  Field sumOf(std::vector<Field> fields) const;

  /// The transpose of those two: the forces on each level's nodes, from one at each generator of
  /// every process.
  std::vector<Field> spread(const Footing& footing,
                            const std::function<Sample(int)>& forceAt) const;

private:
  using Place = std::array<float, D>;
  using Node = Eigen::Array<float, rows, 1>;

  /// The two nodes round a place along one axis.
  struct Pair {
    std::array<int, 2> offsets;
    std::array<float, 2> weights;
  };

  Level levelWith(const Eigen::Array<int, D, 1>& intervals) const;
  Place placeOf(const Vector<D>& point) const;
  int intervalOf(const Place& place, int axis) const {
    return std::min(static_cast<int>(place[axis]), levels_[0].intervals[axis] - 1);
  }
  std::array<Pair, D> pairsAt(const Place& place) const;
  void addForce(const Place& place, const Sample& force, Field& field) const;

  Field spreadOnFinest(const Footing& footing, const std::function<Sample(int)>& forceAt) const;
  /// To the next level up or down.
  Field transfer(const Field& field, const Level& from, const Level& to) const;

  const Domain<D>& domain_;
  const Execution& execution_;
  Vector<D> sizes_;
  std::vector<Level> levels_;
  Vector<D> perLength_;
  /// The slope of a node's weight.
  Eigen::Matrix<float, D, 1> slope_;
};

} // namespace powercells
