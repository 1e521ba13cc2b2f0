#include "curved/space/Sketcher.h"

#include "curved/space/TetrahedronCut.h"
#include "geometry/BoxTree.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"

#include <algorithm>
#include <map>

namespace powercells {
namespace {

/// Tells how fine the simplices must be. The size that it asks for changes so slowly that no
/// simplex is halved unless those that must make room for that are halved too.
template <int D>
class Sizing {
public:
  Sizing(const std::vector<CellPlace<D>>& places, int cellCount, const Execution& execution)
      : stepsPerCell_(D == 2 ? std::clamp(std::sqrt(2e5 / cellCount), 6.0, 48.0)
                             : std::clamp(std::cbrt(4e3 / cellCount), 2.0, 6.0)),
        places_(places),
        tree_(
            count(places), [&](int k) { return Box<D>(places[k].centre); }, execution) {}

  bool needsLessThan(double edge, const Vector<D>& place) const {
    constexpr double growth = 0.25;
    double squaredReach = std::pow(std::max(1 / growth, stepsPerCell_) * edge, 2);
    tree_.forEachWithin(place, squaredReach, [&](int k) {
      const auto& [centre, size] = places_[k];
      const double wanted =
          size / stepsPerCell_ + growth * std::max((place - centre).norm() - size, 0.0);
      squaredReach = wanted < edge ? 0 : squaredReach;
    });
    return squaredReach == 0;
  }

private:
  /// VTK's filters are slow on a polyhedron of many faces, so even a few cells get few steps.
  double stepsPerCell_;
  const std::vector<CellPlace<D>>& places_;
  BoxTree<D> tree_;
};

/// One of Maubach's (1995) simplices within the unit cube, whose corners are exact.
template <int D>
struct Shard {
  Corners<D, D + 1> corners;
  int depth;
  Entrants entrants;

  /// Its edge from the first corner to this one is halved.
  int farCorner() const { return D - depth % D; }
  Vector<D> middle() const { return (corners[0] + corners[farCorner()]) / 2; }

  Corners<D, D + 1> half(int side) const {
    Corners<D, D + 1> own = corners;
    std::copy_n(corners.begin() + side, farCorner(), own.begin());
    own[farCorner()] = middle();
    return own;
  }
};

std::vector<Eigen::Vector3d> sideOnTheBase(const std::vector<Eigen::Vector3d>& face) {
  for (std::size_t k = 0; k < face.size(); ++k) {
    if (const Eigen::Vector3d& next = face[(k + 1) % face.size()];
        face[k].z() == 0 && next.z() == 0 && face[k] != next) {
      return {face[k], next};
    }
  }
  return {};
}

template <int D>
class Sketcher {
public:
  Sketcher(const Levels<D>& levels, const Sizing<D>& sizing, const Box<D>& region, double inset)
      : levels_(levels), sizing_(sizing), region_(region), inset_(inset),
        side_(1.0731 * region.sizes().maxCoeff()),
        // No lattice of seeds has its borders through the corners of such a cube.
        origin_(region.min() - side_ * Eigen::Vector3d(0.0213717, 0.0314159, 0.0271828).head<D>()) {
  }

  /// Draws what it can, and leaves the shards that are still waiting at a depth.
  void add(const Corners<D, D + 1>& corners, int depth, const Entrants& outer, int lastDepth) {
    Shard<D> shard{corners, depth, {}};
    Box<D> bounds;
    for (const Vector<D>& corner : corners) {
      bounds.extend(origin_ + side_ * corner);
    }
    if (bounds.intersects(region_)) {
      levels_.narrow(bounds, outer, shard.entrants, -2 * inset_);
    }
    const std::vector<int>& sites = shard.entrants.sites;
    if (std::none_of(sites.begin(), sites.end(), [&](int site) { return isOwn(site); }) ||
        (count(sites) == 1 && shard.entrants.walls.empty())) {
      return;
    }
    if (depth == lastDepth) {
      waiting.push_back(std::move(shard));
    } else if (depth < 40 * D && sizing_.needsLessThan(side_ * std::exp2(-depth / double{D}),
                                                       origin_ + side_ * shard.middle())) {
      add(shard.half(0), depth + 1, shard.entrants, lastDepth);
      add(shard.half(1), depth + 1, shard.entrants, lastDepth);
    } else {
      sample(shard);
    }
  }

  std::vector<Shard<D>> waiting;
  /// Its points are not yet shared.
  Sketch<D> sketch;

private:
  bool isOwn(int site) const { return levels_.copyOf(site).shift.isZero(); }

  /// A triangle is the base of a tetrahedron whose apex has the levels of its first corner.
  void sample(const Shard<D>& shard) {
    Eigen::Matrix<double, D, 4> corners;
    for (int k = 0; k < 4; ++k) {
      corners.col(k) = origin_ + side_ * shard.corners[k % (D + 1)];
    }
    const std::vector<int>& sites = shard.entrants.sites;
    Eigen::Matrix4Xd values(4, sites.size());
    for (int k = 0; k < 4 * count(sites); ++k) {
      values(k) = levels_.levelOf(sites[k / 4], corners.col(k % 4));
    }
    for (int own = 0; own < count(sites); ++own) {
      cut_.reset();
      bool isPresent = isOwn(sites[own]);
      for (int other = 0; other < count(sites) && isPresent; ++other) {
        isPresent = other == own ||
                    cut_.add({values.col(own) - values.col(other), other < own, sites[other]});
      }
      // The walls are set in a little, so that no border runs just along one.
      for (const int index : shard.entrants.walls) {
        const auto& [normal, offset] = levels_.walls()[index];
        isPresent =
            isPresent && cut_.add({(corners.transpose() * normal).array() - (offset - inset_),
                                   false, -1 - index});
      }
      if (isPresent) {
        drawFaces(sites[own], corners, measureOf<D, D + 1>(shard.corners) < 0);
      }
    }
  }

  void drawFaces(int site, const Eigen::Matrix<double, D, 4>& corners, bool isMirrored) {
    const Eigen::Matrix<double, D, 3> edges =
        corners.template rightCols<3>().colwise() - corners.col(0);
    const int cell = levels_.copyOf(site).cell;
    for (const TetrahedronCut::Bound& bound : cut_.bounds()) {
      const bool hasTwin = bound.label >= 0 && isOwn(bound.label);
      if (hasTwin && bound.label < site) {
        continue;
      }
      ids_.clear();
      const std::vector<Eigen::Vector3d>& face = cut_.faceOn(bound);
      for (const Eigen::Vector3d& point : D == 3 ? face : sideOnTheBase(face)) {
        ids_.push_back(count(sketch.points));
        sketch.points.emplace_back(corners.col(0) + edges * point);
      }
      const Copy<D> rival =
          bound.label < 0 ? Copy<D>{bound.label, Shift<D>::Zero()} : levels_.copyOf(bound.label);
      sketch.add(ids_, cell, rival, isMirrored);
      if (hasTwin) {
        sketch.add(ids_, rival.cell, {cell, Shift<D>::Zero()}, !isMirrored);
      }
    }
  }

  const Levels<D>& levels_;
  const Sizing<D>& sizing_;
  Box<D> region_;
  double inset_;
  double side_;
  Vector<D> origin_;
  TetrahedronCut cut_;
  std::vector<int> ids_;
};

/// For a cell and a wall, the edges of all its faces there.
using EdgesOnWalls = std::map<std::pair<int, int>, std::vector<Edge>>;

/// Joins them into few faces, and puts those back on the true walls.
template <int D>
void addWallFaces(EdgesOnWalls& onWalls, const Levels<D>& levels, double tolerance,
                  Sketch<D>& sketch) {
  for (auto& [sides, edges] : onWalls) {
    cancelOpposites(edges);
    const auto& [normal, offset] = levels.walls()[sides.second];
    for (const Edge& edge : edges) {
      sketch.points[edge[0]] += (offset - normal.dot(sketch.points[edge[0]])) * normal;
    }
  }
  for (auto& [sides, edges] : onWalls) {
    Loops pieces;
    if constexpr (D == 3) {
      pieces = PlanarRegion(std::move(edges), sketch.points, tolerance).convexPieces();
    } else {
      std::for_each(edges.begin(), edges.end(), [&](const Edge& edge) { pieces.add(edge); });
    }
    for (int k = 0; k < pieces.size(); ++k) {
      sketch.add(pieces[k], sides.first, {-1, Shift<D>::Zero()});
    }
  }
}

/// With shared points.
template <int D>
Sketch<D> joinSketches(const std::vector<Sketch<D>>& parts, const Levels<D>& levels,
                       double tolerance, const Execution& execution) {
  Sketch<D> whole;
  for (const Sketch<D>& part : parts) {
    whole.points.insert(whole.points.end(), part.points.begin(), part.points.end());
  }
  const std::vector<int> ids = firstNearEach(whole.points, tolerance, execution);
  std::vector<int> face;
  EdgesOnWalls onWalls;
  int first = 0;
  for (const Sketch<D>& part : parts) {
    for (int k = 0; k < part.size(); ++k) {
      face.resize(part.faces[k].size());
      std::transform(part.faces[k].begin(), part.faces[k].end(), face.begin(),
                     [&](int point) { return ids[first + point]; });
      face.erase(std::unique(face.begin(), face.end()), face.end());
      face.resize(count(face) > 1 && face.back() == face[0] ? face.size() - 1 : face.size());
      if (count(face) >= D && part.rivals[k].cell >= 0) {
        whole.add(face, part.owners[k], part.rivals[k]);
      } else if (count(face) >= D) {
        std::vector<Edge>& edges = onWalls[{part.owners[k], -1 - part.rivals[k].cell}];
        for (int corner = 0; corner < (D == 3 ? count(face) : 1); ++corner) {
          edges.push_back({face[corner], face[(corner + 1) % face.size()]});
        }
      }
    }
    first += count(part.points);
  }
  addWallFaces(onWalls, levels, tolerance, whole);
  return whole;
}

} // namespace

template <int D>
Sketch<D> sketchOfLevels(const Levels<D>& levels, const std::vector<CellPlace<D>>& places,
                         const Box<D>& region, double tolerance, const Execution& execution) {
  const Sizing<D> sizing(places, levels.copyOf(levels.siteCount() - 1).cell + 1, execution);
  const double inset = 30 * tolerance;

  constexpr int depthOfJobs = 6;
  Sketcher<D> top(levels, sizing, region, inset);
  std::array<int, D> axes{};
  std::iota(axes.begin(), axes.end(), 0);
  do {
    Corners<D, D + 1> corners;
    corners[0].setZero();
    for (int k = 0; k < D; ++k) {
      corners[k + 1] = corners[k] + Vector<D>::Unit(axes[k]);
    }
    top.add(corners, 0, levels.everyone(), depthOfJobs);
  } while (std::next_permutation(axes.begin(), axes.end()));

  std::vector<Sketch<D>> parts(top.waiting.size());
  execution.forEach(count(parts), 1, [&](int k) {
    Sketcher<D> sketcher(levels, sizing, region, inset);
    sketcher.add(top.waiting[k].corners, depthOfJobs, top.waiting[k].entrants, -1);
    parts[k] = std::move(sketcher.sketch);
  });
  parts.push_back(std::move(top.sketch));
  return joinSketches(parts, levels, tolerance, execution);
}

template <int D>
std::vector<bool> areShownIn(const Sketch<D>& sketch, int cellCount) {
  std::vector<int> faceCounts(cellCount);
  std::vector<bool> areShown(cellCount);
  for (const int owner : sketch.owners) {
    areShown[owner] = ++faceCounts[owner] > D;
  }
  return areShown;
}

POWERCELLS_INSTANTIATE(sketchOfLevels);
POWERCELLS_INSTANTIATE(areShownIn);

} // namespace powercells
