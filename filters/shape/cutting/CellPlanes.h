#pragma once

#include "lifting/predicates/PointLanes.h"
#include "shape/cutting/Neighbours.h"

namespace powercells {

/// The planes of a cell's faces, held so that a point is tested against them all at once. A set of
/// them has a bit for each.
template <int D>
class CellPlanes {
public:
  /// A cell that has more is sure of no point.
  static constexpr int capacity = 32;

  POWERCELLS_INLINE void load(const Neighbours<D>& neighbours, int cell) {
    const WeightedPoint<D>& own = neighbours.pointOf(cell);
    const bool fits = neighbours.of(cell).size() <= capacity;
    cell_ = cell;
    origin_ = own.position;
    sites_ = fits ? neighbours.of(cell) : Span<const int>{};
    all_ = static_cast<std::uint32_t>((std::uint64_t{1} << sites_.size()) - 1);
    sureReach_ = fits ? neighbours.sureReachOf(cell) : 0;
    Lanes longest = 0;
    for (int group = 0; 4 * group < sites_.size(); ++group) {
      const PointLanes<D> points = pointLanesOf(neighbours.sites(), [&](int k) {
        return sites_[std::min(4 * group + k, sites_.size() - 1)];
      });
      auto& [normals, offsets] = groups_[group];
      Lanes square = 0;
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        normals[axis] = points[axis] - origin_[axis];
        square += normals[axis] * normals[axis];
      }
      const Lanes scale = 1 / sqrt(square);
      POWERCELLS_UNROLL
      for (int axis = 0; axis < D; ++axis) {
        normals[axis] = normals[axis] * scale;
      }
      offsets = (square + (own.weight - points[D])) * (0.5 * scale);
      longest = max(longest, square);
    }
    margin_ = 4096 * (neighbours.resolution() +
                      256 * epsilon * (origin_.template lpNorm<1>() + std::sqrt(longest.sum())));
  }

  int cell() const { return cell_; }
  int siteBeyond(int plane) const { return sites_[plane]; }
  /// −1 if there is none.
  int planeTowards(int site) const {
    int found = -1;
    for (int plane = 0; plane < sites_.size(); ++plane) {
      found = sites_[plane] == site ? plane : found;
    }
    return found;
  }

  /// Over 60,000 times the error of a depth.
  double margin() const { return margin_; }

  /// How far a point lies on the cell's side of a plane.
  POWERCELLS_INLINE double depthOf(const Vector<D>& point, int plane) const {
    const auto& [normals, offsets] = groups_[plane / 4];
    double depth = offsets[plane % 4];
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      depth -= normals[axis][plane % 4] * (point[axis] - origin_[axis]);
    }
    return depth;
  }

  /// Whether no site but those of these planes can take a point.
  POWERCELLS_INLINE bool isSureOf(const Vector<D>& point) const {
    return sureReach_ == infinity || (point - origin_).norm() + margin_ < sureReach_;
  }

  /// The planes for which a point's depth is not above the margin.
  POWERCELLS_INLINE std::uint32_t against(const Vector<D>& point) const {
    const Vector<D> spoke = point - origin_;
    Lanes set = 0;
    Lanes bits(1, 2, 4, 8);
    for (int group = 0; 4 * group < sites_.size(); ++group, bits = bits * 16) {
      set += unlessBelow(margin_, depthsOf(spoke, group), bits);
    }
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(set.sum())) & all_;
  }

  /// No plane is against any point within this distance of one. It may be negative.
  POWERCELLS_INLINE double clearanceOf(const Vector<D>& point) const {
    const Vector<D> spoke = point - origin_;
    Lanes least = sureReach_ - spoke.norm();
    for (int group = 0; 4 * group < sites_.size(); ++group) {
      least = min(least, depthsOf(spoke, group));
    }
    return std::min(std::min(least[0], least[1]), std::min(least[2], least[3])) - 2 * margin_;
  }

private:
  struct Group {
    std::array<Lanes, D> normals;
    Lanes offsets;
  };

  POWERCELLS_INLINE Lanes depthsOf(const Vector<D>& spoke, int group) const {
    const auto& [normals, offsets] = groups_[group];
    const Lanes depths = offsets - normals[0] * spoke[0] - normals[1] * spoke[1];
    return D == 2 ? depths : depths - normals[D - 1] * spoke[D - 1];
  }

  int cell_ = -1;
  std::uint32_t all_ = 0;
  Span<const int> sites_{};
  Vector<D> origin_ = Vector<D>::Zero();
  double sureReach_ = 0;
  double margin_ = 0;
  alignas(32) std::array<Group, capacity / 4> groups_{};
};

} // namespace powercells
