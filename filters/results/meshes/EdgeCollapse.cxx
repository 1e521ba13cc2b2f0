#include "results/meshes/EdgeCollapse.h"

#include "geometry/SimplexMesh.h"

#include <map>

namespace powercells {
namespace {

/// What a collapse must not make worse in a piece.
struct PieceHealth {
  /// A face passes a corner twice, an edge has more than two faces, or two faces make a fin.
  bool isTorn = false;
  bool hasVanished = false;
  /// Of the triangles from a face's middle to its edges: those that have turned over, and those
  /// that the piece's middle sees from behind.
  int foldCount = 0;
  int hiddenCount = 0;
  double volume = 0;
};

/// Whether two faces lie back to back. Each is a point and a normal.
bool hasAFin(const std::vector<std::array<Point, 2>>& planes) {
  for (int k = 0; k < count(planes); ++k) {
    for (int other = 0; other < k; ++other) {
      const Point step = planes[other][0] - planes[k][0];
      if (planes[k][1].dot(planes[other][1]) < -0.9999 &&
          std::abs(planes[k][1].dot(step)) <= 0.01 * step.norm()) {
        return true;
      }
    }
  }
  return false;
}

/// To touch is not enough.
bool pierces(const Point& from, const Point& to, const Facet<3>& triangle) {
  const Point normal = areaVectorOf(triangle);
  const double start = normal.dot(from - triangle[0]);
  const double end = normal.dot(to - triangle[0]);
  if (start * end >= -1e-9 * normal.squaredNorm() * (to - from).squaredNorm()) {
    return false;
  }
  const Point place = from + start / (start - end) * (to - from);
  for (int k = 0; k < 3; ++k) {
    if (areaVectorOf(Facet<3>{place, triangle[k], triangle[(k + 1) % 3]}).dot(normal) <
        -1e-9 * normal.squaredNorm()) {
      return false;
    }
  }
  return true;
}

/// A *vertex* is a set of points that move together: periodic copies, and the ends of collapsed
/// edges. Its least point at the start names it.
class Collapser {
public:
  Collapser(const LoopMesh& mesh, double share, const Periods& periods, const Execution& execution)
      : mesh_(mesh), periods_(periods), places_(mesh.points), corners_(places_.size()),
        members_(places_.size()), piecesAt_(places_.size()), leastLengths_(mesh.size()),
        leastVolumes_(mesh.size()), healthAtStart_(mesh.size()) {
    std::map<Id, double> volumes;
    for (int piece = 0; piece < mesh.size(); ++piece) {
      volumes[mesh.seedIds[piece]] += leastVolumes_[piece] = mesh.volumeOf(piece);
      forEachEdgeOf(piece, [&](int point, int /*next*/) {
        if (piecesAt_[point].empty() || piecesAt_[point].back() != piece) {
          piecesAt_[point].push_back(piece);
        }
      });
    }
    for (int point = 0; point < count(places_); ++point) {
      corners_[point] = {point, Eigen::Vector3i::Zero()};
      members_[point] = {point};
    }
    execution.forEach(mesh.size(), 1 << 10, [&](int piece) {
      const double whole = volumes.at(mesh.seedIds[piece]);
      leastLengths_[piece] = share * std::pow(whole, mesh.isSolid() ? 1.0 / 3 : 0.5);
      const double own = leastVolumes_[piece];
      leastVolumes_[piece] = std::min(own, 0.2 * std::min(own, 1e-3 * whole));
      healthAtStart_[piece] = healthOf(piece, false);
    });
  }

  /// Joins the copies of points, and notes the walls that each vertex is on.
  void findBoundary(bool isWrapped, const Execution& execution) {
    Loops edges;
    for (int piece = 0; !mesh_.isSolid() && piece < mesh_.size(); ++piece) {
      forEachEdgeOf(piece, [&](int from, int to) { edges.add(Edge{from, to}); });
    }
    const Loops& faces = mesh_.isSolid() ? mesh_.loops : edges;
    const std::vector<int> opposites = oppositesOf(faces);
    const std::vector<int> outer =
        execution.itemsWhere(faces.size(), 1 << 14, [&](int face) { return opposites[face] < 0; });
    const std::vector<int> twins = periods_.twinsAmong(outer, faces, places_, execution);
    std::vector<int> repeated;
    for (int k = 0; k < count(outer); ++k) {
      repeated.insert(repeated.end(), faces[outer[k]].begin(),
                      twins[k] < 0 ? faces[outer[k]].begin() : faces[outer[k]].end());
    }
    joinCopies(std::move(repeated), execution);
    const Point up = mesh_.size() > 0 ? areaOf(mesh_.loops[0], places_) : Point::Zero();
    for (int k = 0; k < count(outer); ++k) {
      const Loops::Loop face = faces[outer[k]];
      const Point normal =
          mesh_.isSolid() ? areaOf(face, places_) : up.cross(places_[face[1]] - places_[face[0]]);
      for (int at = 0; (isWrapped || twins[k] < 0) && at < face.size(); ++at) {
        walls_[corners_[face[at]].vertex].push_back(normal.normalized());
      }
    }
  }

  /// The shortest go first. Returns whether any did.
  bool collapseOnce(const Execution& execution) {
    using Short = std::pair<double, Edge>;
    constexpr int piecesPerBlock = 1 << 10;
    std::vector<std::vector<Short>> found(blockCount(mesh_.size(), piecesPerBlock));
    execution.forEachBlock(mesh_.size(), piecesPerBlock, [&](const Block& block) {
      for (int piece = block.begin; piece < block.end; ++piece) {
        forEachEdgeOf(piece, [&](int from, int to) {
          if (const double length = (places_[to] - places_[from]).norm();
              length < leastLengths_[piece] && corners_[from].vertex != corners_[to].vertex) {
            found[block.index].push_back({length, {std::min(from, to), std::max(from, to)}});
          }
        });
      }
    });
    std::vector<Short> all;
    for (const std::vector<Short>& some : found) {
      all.insert(all.end(), some.begin(), some.end());
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    bool hasCollapsed = false;
    for (const auto& [length, ends] : all) {
      execution.checkpoint();
      hasCollapsed |= collapse(ends[0], ends[1]);
    }
    return hasCollapsed;
  }

  const std::vector<Point>& places() const { return places_; }

private:
  /// A point is so many periods from the one that names its vertex.
  struct Corner {
    int vertex;
    Eigen::Vector3i shift;

    std::int64_t key() const {
      return vertex + shift.dot(Eigen::Vector3i(1, 1 << 10, 1 << 20)) * (std::int64_t{1} << 32);
    }
  };

  template <typename Visit>
  void forEachEdgeOf(int piece, const Visit& visit) const {
    for (int face = mesh_.starts[piece]; face < mesh_.starts[piece + 1]; ++face) {
      const Loops::Loop loop = mesh_.loops[face];
      for (int k = 0; k < loop.size(); ++k) {
        visit(loop[k], loop.round(k + 1));
      }
    }
  }

  void joinCopies(std::vector<int> points, const Execution& execution) {
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    std::vector<Point> places = places_;
    keepOnly(places, points);
    const std::vector<int> firsts = periods_.firstCopiesOf(places, execution);
    for (int k = 0; k < count(points); ++k) {
      if (const int first = points[firsts[k]]; first != points[k]) {
        corners_[points[k]] = {first, periods_.shiftIn(places[k] - places_[first])};
        members_[first].push_back(points[k]);
      }
    }
  }

  /// The corners that a loop has left.
  void findCorners(int loop, std::vector<int>& left) const {
    const Loops::Loop all = mesh_.loops[loop];
    left.clear();
    for (int k = 0; k < all.size(); ++k) {
      if (corners_[all[k]].key() != corners_[all.round(k + 1)].key()) {
        left.push_back(all[k]);
      }
    }
  }

  /// Only a piece that has lost an edge can be torn.
  PieceHealth healthOf(int piece, bool hasLostAnEdge) const {
    PieceHealth health;
    Point middle = Point::Zero();
    const int first = mesh_.starts[piece];
    const int end = mesh_.starts[piece + 1];
    for (int face = first; face < end; ++face) {
      middle += meanOf(mesh_.loops[face], places_) / (end - first);
    }
    std::vector<int> left;
    left.reserve(16);
    std::vector<std::array<std::int64_t, 2>> uses;
    std::vector<std::array<Point, 2>> planes;
    for (int face = first; face < end; ++face) {
      if (findCorners(face, left); left.size() < 3) {
        continue;
      }
      const Loops::Loop loop{left.data(), count(left)};
      const Point mean = meanOf(loop, places_);
      const Point normal = areaOf(mesh_.loops[face], mesh_.points).normalized();
      planes.push_back({mean, areaOf(loop, places_).normalized()});
      for (int k = 0; k < loop.size(); ++k) {
        const Point area =
            areaVectorOf(Facet<3>{mean, places_[loop[k]], places_[loop.round(k + 1)]});
        const double cone = mesh_.isSolid() ? area.dot(mean - middle) / 3 : area.dot(normal);
        health.volume += cone;
        health.foldCount += static_cast<int>(area.dot(normal) <= 0);
        health.hiddenCount += static_cast<int>(cone <= 0);
        if (const std::int64_t key = corners_[loop[k]].key(); hasLostAnEdge) {
          uses.push_back({key, corners_[loop.round(k + 1)].key()});
          uses.push_back({key, std::numeric_limits<std::int64_t>::min() + face});
        }
      }
    }
    std::sort(uses.begin(), uses.end());
    health.isTorn = std::adjacent_find(uses.begin(), uses.end()) != uses.end() ||
                    (hasLostAnEdge && hasAFin(planes));
    health.hasVanished = count(planes) < (mesh_.isSolid() ? 4 : 1);
    return health;
  }

  /// Whether an edge passes through a face's fan, where one of the two is at a vertex.
  bool crossesItself(int piece, int vertex) const {
    struct Part {
      Facet<3> triangle;
      Box<3> bounds;
      bool hasMoved;
    };
    std::vector<Part> parts;
    std::vector<int> left;
    for (int face = mesh_.starts[piece]; face < mesh_.starts[piece + 1]; ++face) {
      findCorners(face, left);
      const Loops::Loop loop{left.data(), count(left) < 3 ? 0 : count(left)};
      const bool hasMoved = std::any_of(
          loop.begin(), loop.end(), [&](int point) { return corners_[point].vertex == vertex; });
      const Point mean = loop.empty() ? Point::Zero() : meanOf(loop, places_);
      for (int k = 0; k < loop.size(); ++k) {
        const Facet<3> at{mean, places_[loop[k]], places_[loop.round(k + 1)]};
        parts.push_back({at, Box<3>(mean).extend(at[1]).extend(at[2]), hasMoved});
      }
    }
    const auto cross = [](const Facet<3>& a, const Facet<3>& b) {
      return pierces(a[0], a[1], b) || pierces(a[1], a[2], b);
    };
    return std::any_of(parts.begin(), parts.end(), [&](const Part& moved) {
      return moved.hasMoved && std::any_of(parts.begin(), parts.end(), [&](const Part& other) {
               return moved.bounds.intersects(other.bounds) &&
                      (cross(moved.triangle, other.triangle) ||
                       cross(other.triangle, moved.triangle));
             });
    });
  }

  bool isSound(int piece, int vertex, bool hasLostAnEdge) const {
    const PieceHealth now = healthOf(piece, hasLostAnEdge);
    const PieceHealth& before = healthAtStart_[piece];
    if (mesh_.type == CellType::Triangle || mesh_.type == CellType::Tetrahedron) {
      return now.hasVanished || now.volume >= leastVolumes_[piece];
    }
    return !now.hasVanished && !now.isTorn && now.volume >= leastVolumes_[piece] &&
           now.foldCount <= before.foldCount &&
           (now.hiddenCount == 0 || (before.hiddenCount > 0 && !crossesItself(piece, vertex)));
  }

  std::vector<int> piecesOf(int vertex) const {
    std::vector<int> pieces;
    for (const int point : members_[vertex]) {
      pieces.insert(pieces.end(), piecesAt_[point].begin(), piecesAt_[point].end());
    }
    std::sort(pieces.begin(), pieces.end());
    pieces.erase(std::unique(pieces.begin(), pieces.end()), pieces.end());
    return pieces;
  }

  bool canSlide(int vertex, const Point& step) const {
    const auto found = walls_.find(vertex);
    return found == walls_.end() ||
           std::all_of(found->second.begin(), found->second.end(), [&](const Point& normal) {
             return std::abs(normal.dot(step)) <= periods_.tolerance() + 1e-9 * step.norm();
           });
  }

  bool collapse(int p, int q) {
    const int a = corners_[p].vertex;
    const int b = corners_[q].vertex;
    const Point step = places_[q] - places_[p];
    const std::vector<int> ofA = piecesOf(a);
    const std::vector<int> ofB = piecesOf(b);
    std::vector<int> ofBoth;
    std::vector<int> ofEither;
    std::set_intersection(ofA.begin(), ofA.end(), ofB.begin(), ofB.end(),
                          std::back_inserter(ofBoth));
    std::set_union(ofA.begin(), ofA.end(), ofB.begin(), ofB.end(), std::back_inserter(ofEither));
    if (a == b || std::any_of(ofBoth.begin(), ofBoth.end(),
                              [&](int piece) { return step.norm() >= leastLengths_[piece]; })) {
      return false;
    }
    const auto areSound = [&] {
      return std::all_of(ofEither.begin(), ofEither.end(), [&](int piece) {
        return isSound(piece, corners_[p].vertex,
                       std::binary_search(ofBoth.begin(), ofBoth.end(), piece));
      });
    };
    const bool slidesA = canSlide(a, step);
    const bool slidesB = canSlide(b, step);
    const double shareOfA = 1.0 * count(members_[a]) / (count(members_[a]) + count(members_[b]));
    return (slidesA && slidesB && merge(p, q, -shareOfA * step, areSound)) ||
           (slidesA && merge(p, q, Point::Zero(), areSound)) ||
           (slidesB && merge(q, p, Point::Zero(), areSound));
  }

  /// Puts one point on another, which moves by the step. Undoes it unless the check passes.
  template <typename Check>
  bool merge(int point, int onto, const Point& step, const Check& check) {
    const int former = corners_[point].vertex;
    const int vertex = corners_[onto].vertex;
    const Eigen::Vector3i shift = corners_[onto].shift - corners_[point].shift;
    std::vector<int> all = members_[vertex];
    all.insert(all.end(), members_[former].begin(), members_[former].end());
    const Point place = places_[vertex] + step;
    std::vector<std::pair<Corner, Point>> before;
    for (const int member : all) {
      Corner& corner = corners_[member];
      before.emplace_back(corner, places_[member]);
      corner = corner.vertex == former ? Corner{vertex, corner.shift + shift} : corner;
      places_[member] = place + periods_.stepOf(corner.shift);
    }
    if (!check()) {
      for (int k = 0; k < count(all); ++k) {
        std::tie(corners_[all[k]], places_[all[k]]) = before[k];
      }
      return false;
    }
    members_[vertex] = std::move(all);
    if (const auto found = walls_.find(former); found != walls_.end()) {
      std::vector<Point>& normals = walls_[vertex];
      normals.insert(normals.end(), found->second.begin(), found->second.end());
    }
    return true;
  }

  const LoopMesh& mesh_;
  const Periods& periods_;
  // For each point.
  std::vector<Point> places_;
  std::vector<Corner> corners_;
  std::vector<std::vector<int>> members_;
  std::vector<std::vector<int>> piecesAt_;
  /// The normals at a vertex.
  std::map<int, std::vector<Point>> walls_;
  // For each piece.
  std::vector<double> leastLengths_;
  std::vector<double> leastVolumes_;
  std::vector<PieceHealth> healthAtStart_;
};

} // namespace

std::vector<Point> withShortEdgesCollapsed(const LoopMesh& mesh, double share,
                                           const Periods& periods, bool isWrapped,
                                           const Execution& execution) {
  Collapser collapser(mesh, share, periods, execution);
  collapser.findBoundary(isWrapped, execution);
  for (int pass = 0; pass < 8 && collapser.collapseOnce(execution); ++pass) {
  }
  return collapser.places();
}

} // namespace powercells
