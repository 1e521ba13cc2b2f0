#include "curved/space/SpaceSketch.h"

#include "curved/space/Contest.h"
#include "curved/space/TetrahedronCut.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"

#include <algorithm>
#include <map>

namespace powercells {
namespace {

/// Tells how fine the tetrahedra must be. The size that it asks for changes so slowly that no
/// tetrahedron is halved unless those that must make room for that are halved too.
class Sizing {
public:
  Sizing(const SiteTree<3>& sites, const Contest& contest, const std::vector<CellPlace>& cells,
         const Execution& execution)
      : stepsPerCell_(std::clamp(std::cbrt(4e3 / count(cells)), 2.0, 6.0)) {
    places_.reserve(contest.sites().size());
    for (const Contest::Site& site : contest.sites()) {
      const CellPlace& cell = cells[site.copy.cell];
      places_.push_back({cell.centre + site.place - sites[site.copy.cell].position, cell.size});
    }
    tree_ = BoxTree<3>(
        count(places_), [&](int k) { return Box<3>(places_[k].centre); }, execution);
  }

  bool needsLessThan(double edge, const Vector<3>& place) const {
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
  std::vector<CellPlace> places_;
  BoxTree<3> tree_;
};

/// One of Maubach's (1995) tetrahedra within the unit cube, whose corners are exact.
struct Shard {
  Corners<3, 4> corners;
  int depth;
  Entrants entrants;

  /// Its edge from the first corner to this one is halved.
  int farCorner() const { return 3 - depth % 3; }
  Vector<3> middle() const { return (corners[0] + corners[farCorner()]) / 2; }

  Corners<3, 4> half(int side) const {
    Corners<3, 4> own = corners;
    std::copy_n(corners.begin() + side, farCorner(), own.begin());
    own[farCorner()] = middle();
    return own;
  }
};

class SpaceSketcher {
public:
  SpaceSketcher(const Contest& contest, const Sizing& sizing, const Box<3>& region, double inset)
      : contest_(contest), sizing_(sizing), region_(region), inset_(inset),
        side_(1.0731 * region.sizes().maxCoeff()),
        // No lattice of seeds has its borders through the corners of such a cube.
        origin_(region.min() - side_ * Vector<3>(0.0213717, 0.0314159, 0.0271828)) {}

  /// Draws what it can, and leaves the shards that are still waiting at a depth.
  void add(const Corners<3, 4>& corners, int depth, const Entrants& outer, int lastDepth) {
    Shard shard{corners, depth, {}};
    Box<3> bounds;
    for (const Vector<3>& corner : corners) {
      bounds.extend(origin_ + side_ * corner);
    }
    if (bounds.intersects(region_)) {
      contest_.narrow(bounds, outer, shard.entrants, -2 * inset_);
    }
    const std::vector<int>& sites = shard.entrants.sites;
    if (std::none_of(sites.begin(), sites.end(), [&](int site) { return isOwn(site); }) ||
        (count(sites) == 1 && shard.entrants.walls.empty())) {
      return;
    }
    if (depth == lastDepth) {
      waiting.push_back(std::move(shard));
    } else if (depth < 120 && sizing_.needsLessThan(side_ * std::exp2(-depth / 3.0),
                                                    origin_ + side_ * shard.middle())) {
      add(shard.half(0), depth + 1, shard.entrants, lastDepth);
      add(shard.half(1), depth + 1, shard.entrants, lastDepth);
    } else {
      sample(shard);
    }
  }

  std::vector<Shard> waiting;
  /// Its points are not yet shared.
  Sketch<3> sketch;

private:
  bool isOwn(int site) const { return contest_.sites()[site].copy.shift.isZero(); }

  void sample(const Shard& shard) {
    Eigen::Matrix<double, 3, 4> corners;
    for (int k = 0; k < 4; ++k) {
      corners.col(k) = origin_ + side_ * shard.corners[k];
    }
    const std::vector<int>& sites = shard.entrants.sites;
    Eigen::Matrix4Xd levels(4, sites.size());
    for (int k = 0; k < 4 * count(sites); ++k) {
      levels(k) = contest_.levelOf(sites[k / 4], corners.col(k % 4));
    }
    for (int own = 0; own < count(sites); ++own) {
      cut_.reset();
      bool isPresent = isOwn(sites[own]);
      for (int other = 0; other < count(sites) && isPresent; ++other) {
        isPresent = other == own ||
                    cut_.add({levels.col(own) - levels.col(other), other < own, sites[other]});
      }
      // The walls are set in a little, so that no border runs just along one.
      for (const int index : shard.entrants.walls) {
        const auto& [normal, offset] = contest_.walls()[index];
        isPresent =
            isPresent && cut_.add({(corners.transpose() * normal).array() - (offset - inset_),
                                   false, -1 - index});
      }
      if (isPresent) {
        drawFaces(sites[own], corners, measureOf<3, 4>(shard.corners) < 0);
      }
    }
  }

  void drawFaces(int site, const Eigen::Matrix<double, 3, 4>& corners, bool isMirrored) {
    const Eigen::Matrix3d edges = corners.rightCols<3>().colwise() - corners.col(0);
    const int cell = contest_.sites()[site].copy.cell;
    for (const TetrahedronCut::Bound& bound : cut_.bounds()) {
      const bool hasTwin = bound.label >= 0 && isOwn(bound.label);
      if (hasTwin && bound.label < site) {
        continue;
      }
      ids_.clear();
      for (const Vector<3>& point : cut_.faceOn(bound)) {
        ids_.push_back(count(sketch.points));
        sketch.points.emplace_back(corners.col(0) + edges * point);
      }
      const Copy<3> rival = bound.label < 0 ? Copy<3>{bound.label, Shift<3>::Zero()}
                                            : contest_.sites()[bound.label].copy;
      sketch.add(ids_, cell, rival, isMirrored);
      if (hasTwin) {
        sketch.add(ids_, rival.cell, {cell, Shift<3>::Zero()}, !isMirrored);
      }
    }
  }

  const Contest& contest_;
  const Sizing& sizing_;
  Box<3> region_;
  double inset_;
  double side_;
  Vector<3> origin_;
  TetrahedronCut cut_;
  std::vector<int> ids_;
};

/// For a cell and a wall, the edges of all its faces there.
using EdgesOnWalls = std::map<std::pair<int, int>, std::vector<Edge>>;

/// Joins them into few faces, and puts those back on the true walls.
void addWallFaces(EdgesOnWalls& onWalls, const Contest& contest, double tolerance,
                  Sketch<3>& sketch) {
  for (auto& [sides, edges] : onWalls) {
    cancelOpposites(edges);
    const auto& [normal, offset] = contest.walls()[sides.second];
    for (const Edge& edge : edges) {
      sketch.points[edge[0]] += (offset - normal.dot(sketch.points[edge[0]])) * normal;
    }
  }
  for (auto& [sides, edges] : onWalls) {
    const Loops pieces = PlanarRegion(std::move(edges), sketch.points, tolerance).convexPieces();
    for (int k = 0; k < pieces.size(); ++k) {
      sketch.add(pieces[k], sides.first, {-1, Shift<3>::Zero()});
    }
  }
}

/// With shared points.
Sketch<3> joinSketches(const std::vector<Sketch<3>>& parts, const Contest& contest,
                       double tolerance, const Execution& execution) {
  Sketch<3> whole;
  for (const Sketch<3>& part : parts) {
    whole.points.insert(whole.points.end(), part.points.begin(), part.points.end());
  }
  const std::vector<int> ids = firstNearEach(whole.points, tolerance, execution);
  std::vector<int> face;
  EdgesOnWalls onWalls;
  int first = 0;
  for (const Sketch<3>& part : parts) {
    for (int k = 0; k < part.size(); ++k) {
      face.resize(part.faces[k].size());
      std::transform(part.faces[k].begin(), part.faces[k].end(), face.begin(),
                     [&](int point) { return ids[first + point]; });
      face.erase(std::unique(face.begin(), face.end()), face.end());
      face.resize(count(face) > 1 && face.back() == face[0] ? face.size() - 1 : face.size());
      if (count(face) >= 3 && part.rivals[k].cell >= 0) {
        whole.add(face, part.owners[k], part.rivals[k]);
      } else if (count(face) >= 3) {
        std::vector<Edge>& edges = onWalls[{part.owners[k], -1 - part.rivals[k].cell}];
        for (int corner = 0; corner < count(face); ++corner) {
          edges.push_back({face[corner], face[(corner + 1) % face.size()]});
        }
      }
    }
    first += count(part.points);
  }
  addWallFaces(onWalls, contest, tolerance, whole);
  return whole;
}

} // namespace

Sketch<3> sketchInSpace(const CurvedProblem<3>& problem, const SiteTree<3>& sites,
                        const std::vector<CellPlace>& cells, double tolerance,
                        const Execution& execution) {
  const Vector<3> reach = 0.501 * problem.domain.tile().periods().diagonal();
  const Box<3> region(problem.bounds().min() - reach, problem.bounds().max() + reach);
  const Contest contest(problem, sites, region);
  const Sizing sizing(sites, contest, cells, execution);
  const double inset = 30 * tolerance;

  constexpr int depthOfJobs = 6;
  SpaceSketcher top(contest, sizing, region, inset);
  std::array<int, 3> axes{0, 1, 2};
  do {
    const Vector<3> first = Vector<3>::Unit(axes[0]);
    top.add({Vector<3>::Zero(), first, first + Vector<3>::Unit(axes[1]), Vector<3>::Ones()}, 0,
            contest.everyone(), depthOfJobs);
  } while (std::next_permutation(axes.begin(), axes.end()));

  std::vector<Sketch<3>> parts(top.waiting.size());
  execution.forEach(count(parts), 1, [&](int k) {
    SpaceSketcher sketcher(contest, sizing, region, inset);
    sketcher.add(top.waiting[k].corners, depthOfJobs, top.waiting[k].entrants, -1);
    parts[k] = std::move(sketcher.sketch);
  });
  parts.push_back(std::move(top.sketch));
  return joinSketches(parts, contest, tolerance, execution);
}

} // namespace powercells
