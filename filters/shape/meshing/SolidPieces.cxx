#include "shape/meshing/SolidPieces.h"

#include "geometry/planar/PlanarRegion.h"
#include "shape/meshing/BodyShape.h"

namespace powercells {
namespace {

/// The faces of each cell.
template <int D>
std::vector<Body> bodiesOf(const PieceMesh<D>& faces, int generatorCount) {
  std::vector<Body> bodies(generatorCount);
  for (int face = 0; face < faces.size(); ++face) {
    bodies[faces.generators[face]].push_back(2 * face);
    if (faces.beyond[face] >= 0) {
      bodies[faces.beyond[face]].push_back(2 * face + 1);
    }
  }
  return bodies;
}

template <typename Divide>
PieceMesh<2> flatPiecesOf(PieceMesh<2> faces, int generatorCount, double resolution,
                          const Divide& divide, const Execution& execution) {
  const std::vector<Body> bodies = bodiesOf(faces, generatorCount);
  std::vector<Loops> own(generatorCount);
  execution.forEach(generatorCount, 1 << 6, [&](int i) {
    std::vector<Edge> edges;
    for (const int side : bodies[i]) {
      edges.push_back({faces.loops[side / 2][side % 2], faces.loops[side / 2][1 - side % 2]});
    }
    own[i] = divide(PlanarRegion(std::move(edges), faces.points, resolution / 4));
  });
  PieceMesh<2> pieces;
  pieces.points = std::move(faces.points);
  for (int i = 0; i < generatorCount; ++i) {
    for (int k = 0; k < own[i].size(); ++k) {
      pieces.add(own[i][k], i);
    }
  }
  return pieces;
}

void countFlaws(PieceMesh<2>& simplices) {
  for (int k = 0, last = -1; k < simplices.size(); ++k) {
    simplices.forEachSimplexOf<3>(k, [&](const Corners<2, 3>& corners) {
      if (!(measureOf<2, 3>(corners) > 0) &&
          std::exchange(last, simplices.generators[k]) != simplices.generators[k]) {
        ++simplices.flawCount;
      }
    });
  }
}

/// Splits cells into bodies that are connected and have no cavity and, if asked, have a viewpoint.
class BodySplitter {
public:
  struct Part {
    Body body;
    int generator;
    Vector<3> viewpoint;
  };

  BodySplitter(PieceMesh<3> faces, int generatorCount, double resolution, bool needsViewpoints,
               const Execution& execution)
      : bodies(std::move(faces.points), std::move(faces.loops), resolution),
        needsViewpoints_(needsViewpoints), execution_(execution) {
    std::vector<Body> cells = bodiesOf(faces, generatorCount);
    // Splits must come one after another, but few cells need any.
    std::vector<std::uint8_t> isOnePart(generatorCount);
    execution.forEach(needsViewpoints ? 0 : generatorCount, 1 << 6, [&](int i) {
      const bool isConvex = std::all_of(cells[i].begin(), cells[i].end(),
                                        [&](int side) { return faces.beyond[side / 2] >= 0; });
      isOnePart[i] =
          static_cast<std::uint8_t>((isConvex && cells[i].size() > 3) || isOneSolid(cells[i]));
    });
    for (int i = 0; i < generatorCount; ++i) {
      if (isOnePart[i] != 0) {
        parts.push_back({std::move(cells[i]), i, Vector<3>::Zero()});
        continue;
      }
      splitsLeft_ = 64 + 8 * count(cells[i]);
      for (waiting_.assign(1, cells[i]); !waiting_.empty();) {
        const Body body = std::move(waiting_.back());
        waiting_.pop_back();
        sortOut(body, i);
      }
      keepFilms(i);
    }
  }

  Bodies bodies;
  std::vector<Part> parts;

private:
  bool isOneSolid(const Body& body) const {
    const BodyShape shape(bodies, body);
    return shape.volume() > 0 && !shape.isAFilm() && shape.shells().size() == 1;
  }

  void sortOut(const Body& body, int generator) {
    execution_.checkpoint();
    std::vector<Body> solids;
    std::vector<Body> cavities;
    std::vector<Body> films;
    for (Body& shell : BodyShape(bodies, body).shells()) {
      if (const BodyShape shape(bodies, shell); !shape.isAFilm()) {
        (shape.volume() > 0 ? solids : cavities).push_back(std::move(shell));
      } else if (needsViewpoints_ || shape.hasWidth()) {
        films.push_back(std::move(shell));
      }
    }
    if (!cavities.empty() && splitsLeft_ >= 0) {
      split(body,
            BodyShape(bodies, cavities[cavities.size() / 2]).planeThroughTheMiddle(splitsLeft_));
      return;
    }
    if (!cavities.empty()) {
      solids = {body};
    } else {
      std::move(films.begin(), films.end(), std::back_inserter(films_));
    }
    for (Body& solid : solids) {
      const BodyShape shape(bodies, solid);
      const std::optional<Vector<3>> viewpoint =
          needsViewpoints_ ? shape.viewpoint() : shape.centroid();
      if (viewpoint || splitsLeft_ < 0) {
        parts.push_back({std::move(solid), generator, viewpoint.value_or(shape.centroid())});
        continue;
      }
      // Notch after notch would take time that grows as the square of a large body.
      const std::optional<Wall<3>> notch =
          shape.faceCount() < 200 ? shape.planeThroughANotch() : std::nullopt;
      split(solid, notch ? *notch : shape.planeThroughTheMiddle(splitsLeft_));
    }
  }

  /// Without a film, the cells on its two sides would not meet face to face. One that is flat or
  /// inside out can be no polyhedron of its own, so it joins another.
  void keepFilms(int generator) {
    for (Body& film : std::exchange(films_, {})) {
      if (needsViewpoints_ || BodyShape(bodies, film).volume() > 0) {
        const Vector<3> corner = bodies.points()[bodies.polygonsOf(film)[0][0]];
        parts.push_back({std::move(film), generator, corner});
      } else if (!parts.empty() && parts.back().generator == generator) {
        parts.back().body.insert(parts.back().body.end(), film.begin(), film.end());
      }
    }
  }

  void split(const Body& body, const Wall<3>& plane) {
    --splitsLeft_;
    for (Body& half : bodies.split(body, plane)) {
      waiting_.push_back(std::move(half));
    }
  }

  bool needsViewpoints_;
  const Execution& execution_;
  std::vector<Body> waiting_;
  std::vector<Body> films_;
  /// For the present cell. Rounding must not let it be split for ever.
  int splitsLeft_ = 0;
};

} // namespace

PieceMesh<2> cellsOf(PieceMesh<2> faces, int generatorCount, double resolution,
                     const Execution& execution) {
  return flatPiecesOf(
      std::move(faces), generatorCount, resolution,
      [](const PlanarRegion& region) { return region.fans(); }, execution);
}

PieceMesh<2> simplicesOf(PieceMesh<2> faces, int generatorCount, double resolution,
                         const Execution& execution) {
  const auto triangulate = [](const PlanarRegion& region) {
    Loops loops;
    for (const Triangle& triangle : region.triangles()) {
      loops.add(triangle);
    }
    return loops;
  };
  PieceMesh<2> pieces =
      flatPiecesOf(std::move(faces), generatorCount, resolution, triangulate, execution);
  pieces.kind = PieceMesh<2>::Kind::Triangles;
  countFlaws(pieces);
  return pieces;
}

PieceMesh<3> cellsOf(PieceMesh<3> faces, int generatorCount, double resolution,
                     const Execution& execution) {
  BodySplitter splitter(std::move(faces), generatorCount, resolution, false, execution);
  PieceMesh<3> pieces;
  pieces.kind = PieceMesh<3>::Kind::Polyhedra;
  pieces.points = splitter.bodies.points();
  constexpr int blockSize = 1 << 8;
  std::vector<Loops> polygons(blockCount(count(splitter.parts), blockSize));
  pieces.loopEnds.resize(splitter.parts.size());
  execution.forEachBlock(count(splitter.parts), blockSize, [&](const Block& block) {
    Loops own;
    for (int k = block.begin; k < block.end; ++k) {
      splitter.bodies.addSimplePolygonsOf(splitter.parts[k].body, own);
      pieces.loopEnds[k] = own.size();
    }
    polygons[block.index] = std::move(own);
  });
  for (int k = 0, before = 0; k < count(splitter.parts); ++k) {
    if (k % blockSize == 0) {
      before = pieces.loops.size();
      pieces.loops.append(std::exchange(polygons[k / blockSize], {}));
    }
    pieces.loopEnds[k] += before;
    pieces.generators.push_back(splitter.parts[k].generator);
  }
  return pieces;
}

Tetrahedra conesOf(PieceMesh<3> faces, int generatorCount, double resolution,
                   const Execution& execution) {
  BodySplitter splitter(std::move(faces), generatorCount, resolution, true, execution);
  Tetrahedra cones;
  cones.points = splitter.bodies.points();
  for (BodySplitter::Part& part : splitter.parts) {
    execution.checkpoint();
    splitter.bodies.polygonsOf(part.body);
    for (const int side : part.body) {
      for (const auto& [a, b, c] : splitter.bodies.trianglesOf(side)) {
        cones.add({count(cones.points), a, b, c}, part.generator);
      }
    }
    cones.points.push_back(part.viewpoint);
  }
  return cones;
}

} // namespace powercells
