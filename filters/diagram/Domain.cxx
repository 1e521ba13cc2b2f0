#include "diagram/Domain.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace powercells {
namespace {

template <int D>
std::vector<Wall<D>> wallsOf(const Box<D>& box) {
  std::vector<Wall<D>> walls;
  for (int axis = 0; axis < D; ++axis) {
    walls.push_back({-Vector<D>::Unit(axis), -box.min()[axis]});
    walls.push_back({Vector<D>::Unit(axis), box.max()[axis]});
  }
  return walls;
}

/// The largest value of normal · x in a box.
template <int D>
double reachOf(const Box<D>& box, const Vector<D>& normal) {
  return normal.dot((normal.array() > 0).select(box.max(), box.min()));
}

/// Keeps the innermost of walls that are parallel but for rounding. Two such walls would cross
/// anywhere, and split the face that they share.
template <int D>
std::vector<Wall<D>> withoutParallels(const std::vector<Wall<D>>& walls) {
  constexpr double sameDirection = 64 * epsilon;
  // Close normals have close keys; the coefficients only keep others from colliding.
  const Vector<D> mix = Eigen::Vector3d(0.5, 0.2937, 0.1741).head<D>();
  std::multimap<double, int> byKey;
  std::vector<Wall<D>> kept;
  for (const Wall<D>& given : walls) {
    const double largest = given.normal.cwiseAbs().maxCoeff();
    const Wall<D> wall{given.normal / largest, given.offset / largest};
    const double key = mix.dot(wall.normal);
    const auto last = byKey.upper_bound(key + sameDirection);
    const auto twin = std::find_if(byKey.lower_bound(key - sameDirection), last, [&](auto entry) {
      return (kept[entry.second].normal - wall.normal).cwiseAbs().maxCoeff() <= sameDirection;
    });
    if (twin == last) {
      byKey.emplace(key, count(kept));
      kept.push_back(wall);
    } else {
      kept[twin->second].offset = std::min(kept[twin->second].offset, wall.offset);
    }
  }
  return kept;
}

/// The distinct ones of some walls that start with those of a box, less those of its sides that no
/// other wall lies along.
template <int D>
std::vector<Wall<D>> withoutBareSides(const std::vector<Wall<D>>& walls,
                                      std::vector<Wall<D>> distinct) {
  for (int side = 2 * D - 1; side >= 0; --side) {
    const auto liesAlong = [&](const Wall<D>& wall) {
      return wall.normal.normalized().dot(walls[side].normal) > 1 - 1e-12;
    };
    if (std::none_of(walls.begin() + 2 * D, walls.end(), liesAlong)) {
      distinct.erase(distinct.begin() + side);
    }
  }
  return distinct;
}

template <int D>
Ray<D> rayOf(const Vector<D>& head, double last) {
  Ray<D> ray{};
  std::copy(head.begin(), head.end(), ray.begin());
  ray[D] = last;
  return ray;
}

} // namespace

template <int D>
Domain<D>::Domain(const Box<D>& box, const Periodicity<D>& periodic)
    : Domain(Tile<D>(box, periodic)) {}

template <int D>
Domain<D>::Domain(const Tile<D>& tile) : isTile_(true) {
  if (!enclose(tile.isTilted() ? tile.walls() : wallsOf(tile.upright()), Execution())) {
    throw std::logic_error("A domain's box has no volume.");
  }
  tile_ = tile;
  bounds_ = tile.isTilted() ? bounds_ : tile.upright();
}

template <int D>
Domain<D> Domain<D>::withPeriodicity(const Periodicity<D>& periodic) const {
  Domain other = *this;
  other.tile_ = tile_.isTilted() ? Tile<D>(tile_.corner(), tile_.edges(), periodic)
                                 : Tile<D>(tile_.upright(), periodic);
  return other;
}

template <int D>
bool Domain<D>::enclose(const std::vector<Wall<D>>& walls, const Execution& execution) {
  std::vector<Ray<D>> rays;
  rays.reserve(walls.size());
  for (const Wall<D>& wall : walls) {
    rays.push_back(rayOf<D>(-wall.normal, wall.offset));
  }
  corners_ = coneHull<D>(rays, execution);

  std::vector<int> newIndex(walls.size(), -1);
  for (const Ray<D>& position : facetPlanes<D>(rays, corners_, execution)) {
    if (!(position[D] > 0)) {
      return false;
    }
    cornerPositions_.push_back(Vector<D>(position.data()) / position[D]);
    bounds_.extend(cornerPositions_.back());
  }
  for (const ConeFacet<D>& corner : corners_) {
    for (const int wall : corner.rays) {
      newIndex[wall] = 0;
    }
  }
  for (int wall = 0; wall < count(walls); ++wall) {
    if (newIndex[wall] == 0) {
      newIndex[wall] = count(walls_);
      walls_.push_back(walls[wall]);
    }
  }
  for (ConeFacet<D>& corner : corners_) {
    for (int& wall : corner.rays) {
      wall = newIndex[wall];
    }
  }
  allowForOffset(0);
  if (corners_.empty()) {
    return false;
  }
  tile_ = Tile<D>(bounds_, {});
  return true;
}

template <int D>
std::vector<Wall<D>> Domain<D>::wallsWithArea() const {
  std::vector<double> perimeters(walls_.size());
  std::vector<double> areas(walls_.size());
  std::vector<int> firstCorner(walls_.size(), -1);
  for (int corner = 0; corner < count(corners_); ++corner) {
    for (int k = 0; k < D; ++k) {
      const int wall = corners_[corner].rays[k];
      firstCorner[wall] = firstCorner[wall] < 0 ? corner : firstCorner[wall];
      const Vector<D>& here = cornerPositions_[corner];
      const Vector<D> edge = cornerPositions_[corners_[corner].neighbours[(k + 1) % D]] - here;
      perimeters[wall] += edge.norm();
      if constexpr (D == 3) {
        areas[wall] += edge.cross(here - cornerPositions_[firstCorner[wall]]).norm() / 2;
      }
    }
  }
  std::vector<Wall<D>> kept;
  for (int wall = 0; wall < count(walls_); ++wall) {
    if (D == 2 ? perimeters[wall] > resolution_
               : 4 * areas[wall] > resolution_ * perimeters[wall]) {
      kept.push_back(walls_[wall]);
    }
  }
  return kept;
}

template <int D>
std::optional<Domain<D>> Domain<D>::fromWalls(const std::vector<Wall<D>>& walls,
                                              const Execution& execution) {
  const std::vector<Wall<D>> distinct = withoutParallels(walls);
  Box<D> box;
  for (int axis = 0; axis < D; ++axis) {
    box.min()[axis] = -distinct[2 * axis].offset;
    box.max()[axis] = distinct[2 * axis + 1].offset;
  }
  if (!(box.sizes().minCoeff() > 0)) {
    return std::nullopt;
  }
  const auto fillsTheBox = [&](const Domain& some) {
    return std::all_of(distinct.begin(), distinct.end(), [&](const Wall<D>& wall) {
      return reachOf(box, wall.normal) <= wall.offset + some.resolution_;
    });
  };
  // A box mostly just touches a hull of many walls, and finding that out would take as long again.
  if (constexpr int manyWalls = 200; count(distinct) > manyWalls) {
    const std::vector<Wall<D>> likely = withoutBareSides(walls, distinct);
    if (Domain bare;
        bare.enclose(likely, execution) && !fillsTheBox(bare) &&
        bare.wallsWithArea().size() == likely.size() &&
        std::max((box.min() - bare.bounds_.min()).maxCoeff(),
                 (bare.bounds_.max() - box.max()).maxCoeff()) <= bare.resolution_ / 16) {
      return bare;
    }
  }
  Domain domain;
  if (!domain.enclose(distinct, execution)) {
    return std::nullopt;
  }
  if (fillsTheBox(domain)) {
    return Domain(box);
  }
  Domain tidy;
  return tidy.enclose(domain.wallsWithArea(), execution) ? std::optional(tidy) : std::nullopt;
}

template <int D>
std::optional<Domain<D>> Domain<D>::hullOf(const std::vector<Vector<D>>& points,
                                           const Execution& execution) {
  Box<D> bounds;
  std::vector<Ray<D>> rays;
  for (const Vector<D>& point : points) {
    bounds.extend(point);
    rays.push_back(rayOf<D>(point, 1));
  }
  const std::vector<ConeFacet<D>> facets = coneHull<D>(rays, execution);
  if (facets.empty()) {
    return std::nullopt;
  }
  std::vector<Wall<D>> walls = wallsOf(bounds);
  for (const Ray<D>& plane : facetPlanes<D>(rays, facets, execution)) {
    walls.push_back({-Vector<D>(plane.data()), plane[D]});
  }
  return fromWalls(walls, execution);
}

template <int D>
std::optional<Domain<D>> Domain<D>::cutBy(const std::vector<Wall<D>>& others,
                                          const Execution& execution) const {
  std::vector<Wall<D>> walls = wallsOf(bounds_);
  walls.insert(walls.end(), walls_.begin(), walls_.end());
  walls.insert(walls.end(), others.begin(), others.end());
  return fromWalls(walls, execution);
}

template <int D>
std::optional<Domain<D>> Domain<D>::partIn(const Box<D>& box, const Execution& execution) const {
  std::vector<Wall<D>> walls = wallsOf(box);
  for (int k = 0; k < count(walls_); ++k) {
    if (!isSeam(k) && reachOf(box, walls_[k].normal) > walls_[k].offset) {
      walls.push_back(walls_[k]);
    }
  }
  return fromWalls(walls, execution);
}

template <int D>
std::optional<Domain<D>> Domain<D>::stretched(const Vector<D>& origin, const Vector<D>& scales,
                                              const Execution& execution) const {
  std::vector<Wall<D>> walls = wallsOf(Box<D>(origin + scales.cwiseProduct(bounds_.min()),
                                              origin + scales.cwiseProduct(bounds_.max())));
  for (const Wall<D>& wall : walls_) {
    if (!wall.isAcrossAnAxis()) {
      const Vector<D> normal = wall.normal.cwiseQuotient(scales);
      walls.push_back({normal, wall.offset + normal.dot(origin)});
    }
  }
  return fromWalls(walls, execution);
}

/// A wall's face is a fan from the first of its corners.
template <int D>
std::vector<std::array<int, D>> Domain<D>::facets() const {
  std::vector<std::array<int, D>> facets;
  std::vector<int> firstCorner(walls_.size(), -1);
  for (int corner = 0; corner < count(corners_); ++corner) {
    const auto& [walls, neighbours] = corners_[corner];
    if constexpr (D == 2) {
      facets.push_back({corner, neighbours[0]});
    } else {
      for (int k = 0; k < D; ++k) {
        int& first = firstCorner[walls[k]];
        first = first < 0 ? corner : first;
        if (const int next = neighbours[(k + 1) % D]; corner != first && next != first) {
          facets.push_back({first, next, corner});
        }
      }
    }
  }
  return facets;
}

template <int D>
Vector<D> Domain<D>::centre() const {
  Vector<D> sum = Vector<D>::Zero();
  for (const Vector<D>& corner : cornerPositions_) {
    sum += corner;
  }
  return sum / count(cornerPositions_);
}

template <int D>
bool Domain<D>::contains(const Vector<D>& point) const {
  return std::all_of(walls_.begin(), walls_.end(),
                     [&](const Wall<D>& wall) { return wall.normal.dot(point) <= wall.offset; });
}

template <int D>
void Domain<D>::allowForOffset(double distance) {
  // A vertex where rounded seeds nearly tie moves by several times their rounding.
  const double reach = bounds_.min().cwiseAbs().cwiseMax(bounds_.max().cwiseAbs()).maxCoeff();
  resolution_ = epsilon * (256 * reach + 16 * distance);
}

template class Domain<2>;
template class Domain<3>;

} // namespace powercells
