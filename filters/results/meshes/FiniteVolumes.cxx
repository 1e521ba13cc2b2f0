#include "results/meshes/FiniteVolumes.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "data/SeedBox.h"
#include "geometry/planar/PlanarRegion.h"
#include "results/meshes/VolumeMesh.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// Makes a prism, as thick as a cell is wide, of each connected part of a 2D cell. Returns the
/// direction along them.
Point extrude(LoopMesh& mesh, double tolerance) {
  std::map<Id, std::vector<Edge>> outlines;
  Point area = Point::Zero();
  for (int piece = 0; piece < mesh.size(); ++piece) {
    const std::vector<Edge> edges = edgesRound(mesh.loops[piece]);
    std::vector<Edge>& outline = outlines[mesh.seedIds[piece]];
    outline.insert(outline.end(), edges.begin(), edges.end());
    area += areaOf(mesh.loops[piece], mesh.points);
  }
  const int above = count(mesh.points);
  const Point lift = std::sqrt(area.norm() / count(outlines)) * area.normalized();
  for (int point = 0; point < above; ++point) {
    mesh.points.emplace_back(mesh.points[point] + lift);
  }
  mesh.type = CellType::Polyhedron;
  mesh.loops = {};
  mesh.starts = {0};
  mesh.seedIds.clear();
  for (auto& [seedId, outline] : outlines) {
    cancelOpposites(outline);
    for (const Rings& rings : PlanarRegion(outline, mesh.points, tolerance).polygons()) {
      std::vector<Edge> edges;
      for (const std::vector<int>& ring : rings) {
        for (const auto& [from, to] : edgesRound({ring.data(), count(ring)})) {
          edges.push_back({from, to});
          mesh.loops.add(std::array{from, to, to + above, from + above});
        }
      }
      const Loops ends = PlanarRegion(edges, mesh.points, tolerance).convexPieces();
      for (int k = 0; k < ends.size(); ++k) {
        std::vector<int> top(ends[k].begin(), ends[k].end());
        std::for_each(top.begin(), top.end(), [above](int& point) { point += above; });
        mesh.loops.add(ends[k], true);
        mesh.loops.add(top);
      }
      mesh.starts.push_back(mesh.loops.size());
      mesh.seedIds.push_back(seedId);
    }
  }
  return area.normalized();
}

/// Each face once, and the periodic ones from both sides.
class FaceList {
public:
  explicit FaceList(const VolumeMesh& mesh) : mesh_(mesh), indices_(mesh.points().size(), -1) {
    for (int cell = 0; cell < count(mesh.cells()); ++cell) {
      numbers_.push_back(count(seedIds_));
      if (!mesh.cells()[cell].faces().empty()) {
        seedIds_.push_back(mesh.seedIdOf(cell));
      }
    }
    std::map<int, std::pair<int, const VolumeFace*>> periodic;
    for (int cell = 0; cell < count(mesh.cells()); ++cell) {
      for (const VolumeFace& face : mesh.cells()[cell].faces()) {
        if (face.beyond > cell || face.beyond == VolumeFace::wall) {
          add(cell, face, face.loop, Point::Zero());
        } else if (face.beyond < 0) {
          periodic[face.beyond] = {cell, &face};
        }
      }
    }
    for (const auto& [name, own] : periodic) {
      if (const auto& [side, twin, step] = mesh.periodicFace(name); twin < name) {
        add(own.first, *own.second, own.second->loop, step);
        const auto& [cell, face] = periodic.at(twin);
        add(cell, *face, startingAt(face->loop, mesh.points()[own.second->loop[0]] + step), -step);
      }
    }
  }

  Data take() {
    Data data = faces_.meshOn(arrayOf(std::move(points_)));
    data.cellArrays = {{"Cells", std::move(cells_), 2},
                       {"Centre", std::move(centres_), 3},
                       {"Normal", std::move(normals_), 3},
                       {"Step", std::move(steps_), 3}};
    data.fields = {{"SeedId", std::move(seedIds_)}};
    return data;
  }

private:
  std::vector<int> startingAt(std::vector<int> loop, const Point& place) const {
    const auto isNearer = [&](int a, int b) {
      return (mesh_.points()[a] - place).norm() < (mesh_.points()[b] - place).norm();
    };
    std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end(), isNearer), loop.end());
    return loop;
  }

  void add(int cell, const VolumeFace& face, const std::vector<int>& loop, const Point& step) {
    ids_.clear();
    for (const int point : loop) {
      if (indices_[point] < 0) {
        indices_[point] = count(points_);
        points_.push_back(mesh_.points()[point]);
      }
      ids_.push_back(indices_[point]);
    }
    faces_.add(CellType::Polygon, ids_);
    cells_.insert(cells_.end(), {numbers_[cell], face.beyond < 0 ? -1 : numbers_[face.beyond]});
    const Point normal = face.area.normalized();
    centres_.insert(centres_.end(), face.centre.begin(), face.centre.end());
    normals_.insert(normals_.end(), normal.begin(), normal.end());
    steps_.insert(steps_.end(), step.begin(), step.end());
  }

  const VolumeMesh& mesh_;
  /// In the output, of each point and of each cell.
  std::vector<int> indices_;
  std::vector<int> numbers_;
  std::vector<Id> ids_;
  std::vector<Point> points_;
  CellList faces_;
  std::vector<int> cells_;
  std::vector<double> centres_;
  std::vector<double> normals_;
  std::vector<double> steps_;
  std::vector<Id> seedIds_;
};

} // namespace

Data finiteVolumesOf(const Data& cells, const Execution& execution) {
  const Periods periods(cells.fields);
  LoopMesh loops(cells);
  const bool isFlat = !flatAxesOf(SeedBox::writtenIn(cells.fields).value().bounds).empty();
  if (loops.type != (isFlat ? CellType::Polygon : CellType::Polyhedron) || loops.seedIds.empty()) {
    throw InputError("Finite volumes are made of the `OutputType` Cells, in an area or a solid. "
                     "Give those.");
  }
  const Point up = isFlat ? extrude(loops, periods.tolerance()) : Point::Zero();
  VolumeMesh mesh(loops, periods, up, execution);
  mesh.mend(execution);
  return FaceList(mesh).take();
}

} // namespace powercells
