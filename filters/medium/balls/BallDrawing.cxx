#include "medium/balls/BallDrawing.h"

#include "geometry/Welding.h"

namespace powercells {
namespace {

/// It has only the points that it uses.
Polyhedron partWithin(const BallCell& cell, Polyhedron round, double radius) {
  for (Vector<3>& point : round.points) {
    point *= radius;
  }
  for (const Contact& contact : cell.contacts()) {
    contact.plane.offset < radius ? round.clip(contact.plane) : void();
  }
  Polyhedron part;
  std::vector<int> indices(round.points.size(), -1);
  std::vector<int> corners;
  for (int face = 0; face < round.faces.size(); ++face) {
    corners.assign(round.faces[face].begin(), round.faces[face].end());
    for (int& corner : corners) {
      if (indices[corner] < 0) {
        indices[corner] = count(part.points);
        part.points.push_back(round.points[corner]);
      }
      corner = indices[corner];
    }
    part.faces.add(corners);
  }
  return part;
}

} // namespace

BallDrawing::BallDrawing(const BallFinder& finder, int generatorCount, bool drawsFaces)
    : finder_(finder), drawsFaces_(drawsFaces), subdivisions_(generatorCount <= 100      ? 4
                                                              : generatorCount <= 10'000 ? 3
                                                                                         : 2),
      cells_(generatorCount) {}

void BallDrawing::add(int generator, const BallCell& cell) {
  auto& [shape, contacts] = cells_[generator];
  if (!drawsFaces_) {
    if (!cell.isBuried()) {
      shape = partWithin(cell, sphere_, cell.radius());
    }
    // A sliver may lie wholly between the sphere and its facets, which are then moved out.
    if (shape.faces.size() == 0) {
      shape = cell.isBuried()
                  ? partWithin(cell, octahedron_, 2 * cell.radius())
                  : partWithin(cell, sphere_, (1 + std::pow(0.25, subdivisions_)) * cell.radius());
    }
    return;
  }
  for (int k = 0; k < count(cell.contacts()); ++k) {
    const Contact& contact = cell.contacts()[k];
    if (finder_.counts(contact, cell) && finder_.isFirstSide(generator, contact)) {
      const std::vector<Vector<3>> outline = cell.outlineOf(k, halfTurn / (2 << subdivisions_));
      std::vector<int> corners(outline.size());
      std::iota(corners.begin(), corners.end(), count(shape.points));
      shape.points.insert(shape.points.end(), outline.begin(), outline.end());
      shape.faces.add(corners);
      contacts.push_back(contact);
    }
  }
}

PieceMesh<3> BallDrawing::mesh(const State<3>& state, const std::vector<int>& kept,
                               const Execution& execution) const {
  PieceMesh<3> mesh;
  mesh.kind = drawsFaces_ ? PieceMesh<3>::Kind::Polygons : PieceMesh<3>::Kind::Polyhedra;
  std::vector<int> rowOf(cells_.size(), -1);
  for (int i = 0; i < count(kept); ++i) {
    rowOf[kept[i]] = i;
    for (const Vector<3>& point : cells_[kept[i]].shape.points) {
      mesh.points.emplace_back(state.generators[i].position + point);
    }
  }
  const std::vector<int> ids =
      firstNearEach(mesh.points, finder_.diagram().domain().resolution(), execution);
  std::vector<int> corners;
  for (int i = 0, first = 0; i < count(kept); first += count(cells_[kept[i++]].shape.points)) {
    const auto& [shape, contacts] = cells_[kept[i]];
    const int firstLoop = mesh.loops.size();
    for (int face = 0; face < shape.faces.size(); ++face) {
      const Loops::Loop own = shape.faces[face];
      corners.clear();
      for (int k = 0; k < own.size(); ++k) {
        const int id = ids[first + own[k]];
        corners.insert(corners.end(), id == ids[first + own.round(k + 1)] ? 0 : 1, id);
      }
      const int other = drawsFaces_ ? finder_.beyond(contacts[face]) : -1;
      if (count(corners) >= 3 && !drawsFaces_) {
        mesh.loops.add(corners);
      } else if (count(corners) >= 3) {
        mesh.add(corners, i);
        mesh.beyond.push_back(other < 0 ? other : rowOf[other]);
        mesh.areas.push_back(contacts[face].area);
      }
    }
    if (!drawsFaces_ && mesh.loops.size() > firstLoop) {
      mesh.loopEnds.push_back(mesh.loops.size());
      mesh.generators.push_back(i);
      mesh.moments.push_back(state.cell(i));
    }
  }
  mesh.masses = mesh.areas;
  return mesh;
}

} // namespace powercells
