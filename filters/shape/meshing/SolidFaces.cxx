#include "shape/meshing/SolidFaces.h"

#include "diagram/CellShape.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"
#include "shape/cutting/CutCell.h"
#include "shape/cutting/DiagramNeighbours.h"
#include "shape/meshing/CutPoints.h"
#include "shape/meshing/Films.h"
#include "shape/meshing/FlatSides.h"
#include "support/DisjointSets.h"

namespace powercells {
namespace {

template <int D>
void addEdgesOf(const FacetPiece<D>& piece, Outline& outline) {
  for (int k = 0; k < (D == 2 ? 1 : piece.corners.size()); ++k) {
    outline.edges.push_back({piece.corners[k].point, piece.corners.round(k + 1).point});
  }
}

template <int D>
void addOutlinesOfPieces(Span<const FacetPiece<D>> pieces, int generator,
                         const std::vector<int>& sides, const FilmFinder<D>& finder,
                         std::vector<Outline>& outlines, std::vector<Outline>& films) {
  std::vector<std::pair<int, int>> bySide(pieces.size());
  for (int k = 0; k < pieces.size(); ++k) {
    bySide[k] = {D == 2 ? 0 : sides[pieces[k].facet], k};
  }
  std::sort(bySide.begin(), bySide.end());
  for (const auto& [side, k] : bySide) {
    if (outlines.empty() || outlines.back().side != side) {
      outlines.push_back({generator, -1, side, {}});
    }
    if (const int behind = finder.generatorBehind(pieces[k]); behind >= 0) {
      addEdgesOf(pieces[k], films.emplace_back(Outline{generator, behind, side, {}}));
    } else {
      addEdgesOf(pieces[k], outlines.back());
    }
  }
}

template <int D>
class Outliner {
public:
  Outliner(const Solid<D>& solid, const PowerDiagram<D>& diagram, const Execution& execution)
      : diagram_(diagram), execution_(execution), resolution_(diagram.domain().resolution()),
        isTied_(diagram.generatorCount()) {
    trace(solid);
    weld();
    foldSpikes();
    straighten();
  }

  std::vector<Vector<D>> points;
  /// By their generators.
  std::vector<Outline> outlines;

private:
  void trace(const Solid<D>& solid) {
    std::vector<Moments<D>> wholes(diagram_.cellCount());
    DiagramNeighbours<D> neighbours(diagram_);
    neighbours.update([&](const CellFaces<D>& faces) { wholes[faces.cell()] = shapeOf(faces); },
                      execution_);
    FacetCut<D> cut;
    cut.update(neighbours, solid.boundary(), solid.tree().boxes().order(), execution_);
    points = numberCorners(cut, diagram_, solid.boundary(), execution_);
    firstVertex_ = appendVertices(diagram_, points);
    outlineCells(solid, cut, wholes);
  }

  void outlineCells(const Solid<D>& solid, const FacetCut<D>& cut,
                    const std::vector<Moments<D>>& wholes) {
    std::vector<int> sides;
    if constexpr (D == 3) {
      sides = flatSidesOf(solid.boundary(), resolution_ / 8);
    }

    std::vector<std::vector<Outline>> byGenerator(diagram_.generatorCount());
    std::vector<CutCell<D>> cells(execution_.threads(), {diagram_, solid});
    std::vector<std::vector<Outline>> films(blockCount(diagram_.cellCount(), 1 << 8));
    execution_.forEachBlock(diagram_.cellCount(), 1 << 8, [&](const Block& block) {
      FilmFinder<D> finder(solid.boundary());
      for (int cell = block.begin; cell < block.end; ++cell) {
        if (diagram_.isEmpty(cell)) {
          continue;
        }
        const int generator = diagram_.generatorOf(cell);
        const Span<const FacetPiece<D>> pieces = cut.piecesOf(cell);
        const CutCell<D>& own = cells[block.worker].of(cell, pieces, wholes[cell]);
        addOutlinesOfCaps(own, generator, byGenerator[generator]);
        if (!pieces.empty()) {
          finder.goTo(own.faces());
          isTied_[generator] =
              std::any_of(pieces.begin(), pieces.end(),
                          [&](const FacetPiece<D>& piece) { return finder.hasATie(piece); });
          addOutlinesOfPieces<D>(pieces, generator, sides, finder, byGenerator[generator],
                                 films[block.index]);
        }
      }
    });
    handOver(joined(films), byGenerator);
    for (std::vector<Outline>& own : byGenerator) {
      std::move(own.begin(), own.end(), std::back_inserter(outlines));
      own = {};
    }
  }

  void addOutlinesOfCaps(const CutCell<D>& cell, int generator, std::vector<Outline>& found) const {
    const auto indexOf = [this](int point) { return point >= 0 ? point : firstVertex_ + ~point; };
    for (const auto& [site, segments] : cell.caps()) {
      if (const int beyond =
              diagram_.sites().isWall(site) ? -1 : diagram_.generatorOf(site - diagram_.siteOf(0));
          beyond > generator) {
        Outline& outline = found.emplace_back(Outline{generator, beyond, -1, {}});
        outline.edges.reserve(segments.size());
        for (const auto& [from, to] : segments) {
          outline.edges.push_back({indexOf(from.point), indexOf(to.point)});
        }
      }
    }
  }

  bool isOfATiedCell(const Outline& outline) const {
    return isTied_[outline.generator] != 0 || (outline.beyond >= 0 && isTied_[outline.beyond] != 0);
  }

  /// Where parts of the solid touch, or a vertex of a cell touches the boundary, points are at one
  /// place with no edge between them.
  void joinPointsOfTheBoundary(DisjointSets& sets) const {
    std::vector<bool> isNear(points.size());
    for (const Outline& outline : outlines) {
      const bool isTied = isOfATiedCell(outline);
      for (const auto& [from, to] : outline.edges) {
        if (isTied || std::min(from, to) < firstVertex_) {
          isNear[from] = isNear[to] = true;
        }
      }
    }
    const std::vector<int> ids = execution_.itemsWhere(
        count(points), 1 << 16, [&](int point) -> bool { return isNear[point]; });
    std::vector<Vector<D>> places(ids.size());
    std::transform(ids.begin(), ids.end(), places.begin(), [&](int id) { return points[id]; });
    const std::vector<int> firsts = firstNearEach<D>(places, resolution_, execution_);
    for (int k = 0; k < count(ids); ++k) {
      sets.join(ids[k], ids[firsts[k]]);
    }
  }

  /// The solid's own points come first, so they are the ones that stay.
  void weld() {
    DisjointSets sets(points.size());
    joinPointsOfTheBoundary(sets);
    const auto isShort = [&](const Edge& edge) {
      return (points[edge[0]] - points[edge[1]]).squaredNorm() <= resolution_ * resolution_;
    };
    const auto hasAShortEdge = [&](int k) {
      return std::any_of(outlines[k].edges.begin(), outlines[k].edges.end(), isShort);
    };
    for (const int k : execution_.itemsWhere(count(outlines), 1 << 12, hasAShortEdge)) {
      for (const Edge& edge : outlines[k].edges) {
        if (isShort(edge)) {
          sets.join(edge[0], edge[1]);
        }
      }
    }
    std::vector<int> welded(points.size());
    for (int point = 0; point < count(points); ++point) {
      welded[point] = sets.leastWith(point);
    }
    execution_.forEach(count(outlines), 1 << 12, [&](int k) {
      for (Edge& edge : outlines[k].edges) {
        edge = {welded[edge[0]], welded[edge[1]]};
      }
      cancelOpposites(outlines[k].edges);
    });
  }

  /// A film, or a border that only grazes the solid, leaves a part with no width: of a face in 3D,
  /// and of a cell in 2D. Once its two sides have the same points, they cancel.
  void foldSpikes() {
    std::vector<Edge> edges;
    for (const Outline& outline : outlines) {
      if (isOfATiedCell(outline)) {
        edges.insert(edges.end(), outline.edges.begin(), outline.edges.end());
      }
    }
    const Stops stops = stopsOn<D>(edges, points, resolution_, execution_);
    execution_.forEach(stops.empty() ? 0 : count(outlines), 1 << 12, [&](int k) {
      for (const auto& [from, to] : std::exchange(outlines[k].edges, {})) {
        const std::vector<int> path = pathAlong(from, to, stops);
        for (int step = 1; step < count(path); ++step) {
          outlines[k].edges.push_back({path[step - 1], path[step]});
        }
      }
      cancelOpposites(outlines[k].edges);
    });
  }

  /// Those that merely lie on a straight edge between two others.
  std::vector<bool> idlePoints() const {
    constexpr int many = -2;
    std::vector<Edge> others(points.size(), {-1, -1});
    const auto note = [&](int point, int other) {
      auto& [first, second] = others[point];
      if (first == -1) {
        first = other;
      } else if (first != other && second != other) {
        second = second == -1 ? other : many;
      }
    };
    for (const Outline& outline : outlines) {
      for (const auto& [from, to] : outline.edges) {
        note(from, to);
        note(to, from);
      }
    }
    std::vector<bool> isIdle(points.size());
    for (int point = 0; point < count(points); ++point) {
      const auto [first, second] = others[point];
      isIdle[point] = second >= 0 &&
                      shareAlong<D>(points[first], points[second], points[point], resolution_ / 8);
    }
    // In 2D a boundary may go straight on from one cell's outline into another's.
    for (int k = 0; D == 2 && k < count(outlines); ++k) {
      std::vector<int> ends;
      for (const Edge& edge : outlines[k].edges) {
        ends.insert(ends.end(), edge.begin(), edge.end());
      }
      std::sort(ends.begin(), ends.end());
      for (const int end : ends) {
        const auto [first, last] = std::equal_range(ends.begin(), ends.end(), end);
        isIdle[end] = isIdle[end] && last - first == 2;
      }
    }
    return isIdle;
  }

  void straighten() {
    const std::vector<bool> isIdle = idlePoints();
    execution_.forEach(count(outlines), 1 << 12, [&](int k) {
      std::vector<Edge>& edges = outlines[k].edges;
      const auto startsIdle = [&](const Edge& edge) { return isIdle[edge[0]]; };
      const auto idle = std::partition(edges.begin(), edges.end(), std::not_fn(startsIdle));
      if (idle == edges.end()) {
        return;
      }
      std::sort(idle, edges.end());
      for (auto edge = edges.begin(); edge != idle; ++edge) {
        for (auto next = idle;
             isIdle[(*edge)[1]] &&
             (next = std::lower_bound(idle, edges.end(), Edge{(*edge)[1], 0})) != edges.end();) {
          (*edge)[1] = (*next)[1];
        }
      }
      edges.erase(idle, edges.end());
      cancelOpposites(edges);
    });
  }

  const PowerDiagram<D>& diagram_;
  const Execution& execution_;
  double resolution_;
  /// For each generator, whether a piece of its cell has a tie. Threads cannot share packed bits.
  std::vector<std::uint8_t> isTied_;
  /// The points from here on are the diagram's vertices.
  int firstVertex_ = 0;
};

template <int D>
void addFacesOf(const Outline& outline, const std::vector<Vector<D>>& points, double tolerance,
                std::vector<int>& loop, PieceMesh<D>& faces) {
  if constexpr (D == 2) {
    for (const Edge& edge : outline.edges) {
      faces.add(edge, outline.generator);
    }
  } else if (chainIntoConvexLoop(outline.edges, points, loop)) {
    faces.add(loop, outline.generator);
  } else {
    const Loops pieces = PlanarRegion(outline.edges, points, tolerance).convexPieces();
    for (int k = 0; k < pieces.size(); ++k) {
      faces.add(pieces[k], outline.generator);
    }
  }
  faces.beyond.resize(faces.size(), outline.beyond);
}

} // namespace

template <int D>
PieceMesh<D> facesWithin(const Solid<D>& solid, const PowerDiagram<D>& diagram,
                         const Execution& execution) {
  Outliner<D> outliner(solid, diagram, execution);
  std::vector<PieceMesh<D>> parts(blockCount(count(outliner.outlines), 1 << 10));
  execution.forEachBlock(count(outliner.outlines), 1 << 10, [&](const Block& block) {
    std::vector<int> loop;
    for (int k = block.begin; k < block.end; ++k) {
      addFacesOf<D>(outliner.outlines[k], outliner.points, diagram.domain().resolution() / 4, loop,
                    parts[block.index]);
    }
  });
  PieceMesh<D> faces;
  faces.kind = D == 2 ? PieceMesh<D>::Kind::Lines : PieceMesh<D>::Kind::Polygons;
  faces.points = std::move(outliner.points);
  for (const PieceMesh<D>& part : parts) {
    faces.loops.append(part.loops);
    faces.generators.insert(faces.generators.end(), part.generators.begin(), part.generators.end());
    faces.beyond.insert(faces.beyond.end(), part.beyond.begin(), part.beyond.end());
  }
  return faces;
}

/// The domain is the cell of its centre among that point's mirror images.
template <int D>
Facets<D> boundaryOfPartIn(const Domain<D>& convex, const Solid<D>& solid, const Domain<D>& box,
                           const Execution& execution) {
  const Vector<D> centre = convex.centre();
  Generators<D> generators{{centre, 0}};
  for (const auto& [normal, offset] : convex.walls()) {
    generators.push_back(
        {centre + 2 * (offset - normal.dot(centre)) / normal.squaredNorm() * normal, 0});
  }
  PowerDiagram<D> diagram(box);
  diagram.build(generators, execution);
  Outliner<D> outliner(solid, diagram, execution);
  Facets<D> boundary{std::move(outliner.points), {}};
  for (auto outline = outliner.outlines.begin();
       outline != outliner.outlines.end() && outline->generator == 0; ++outline) {
    if constexpr (D == 2) {
      boundary.simplices.insert(boundary.simplices.end(), outline->edges.begin(),
                                outline->edges.end());
    } else {
      const std::vector<Triangle> own =
          PlanarRegion(outline->edges, boundary.points, box.resolution() / 4).triangles();
      boundary.simplices.insert(boundary.simplices.end(), own.begin(), own.end());
    }
  }
  return boundary;
}

POWERCELLS_INSTANTIATE(facesWithin);
POWERCELLS_INSTANTIATE(boundaryOfPartIn);

} // namespace powercells
