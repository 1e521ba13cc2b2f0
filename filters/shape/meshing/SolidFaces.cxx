#include "shape/meshing/SolidFaces.h"

#include "diagram/CellShape.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"
#include "shape/cutting/CutCell.h"
#include "shape/cutting/DiagramNeighbours.h"
#include "shape/meshing/CutPoints.h"
#include "shape/meshing/Inset.h"
#include "support/DisjointSets.h"

namespace powercells {
namespace {

/// All that two cells, or a cell and a flat side of the solid, have in common: in 2D as its edges,
/// and in 3D as those of its boundary.
struct Outline {
  int generator;
  int beyond;
  std::vector<Edge> edges;
};

template <int D>
void addOutlinesOfPieces(Span<const FacetPiece<D>> pieces, int generator,
                         const std::vector<int>& sides, std::vector<Outline>& outlines) {
  std::vector<std::pair<int, int>> bySide(pieces.size());
  for (int k = 0; k < pieces.size(); ++k) {
    bySide[k] = {D == 2 ? 0 : sides[pieces[k].facet], k};
  }
  std::sort(bySide.begin(), bySide.end());
  for (int k = 0; k < count(bySide); ++k) {
    if (k == 0 || bySide[k].first != bySide[k - 1].first) {
      outlines.push_back({generator, -1, {}});
    }
    const Span<PieceCorner<D>> corners = pieces[bySide[k].second].corners;
    for (int corner = 0; corner < (D == 2 ? 1 : corners.size()); ++corner) {
      outlines.back().edges.push_back({corners[corner].point, corners.round(corner + 1).point});
    }
  }
}

template <int D>
class Outliner {
public:
  Outliner(const Solid<D>& solid, const PowerDiagram<D>& diagram, const Execution& execution)
      : diagram_(diagram), execution_(execution), resolution_(diagram.domain().resolution()) {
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
    const Facets<D> inset = insetOf(solid.boundary(), resolution_ / 16);
    FacetCut<D> cut;
    cut.update(neighbours, inset, solid.tree().boxes().order(), execution_);
    points = numberCorners(cut, diagram_, inset, solid.boundary(), execution_);
    firstVertex_ = count(points);
    const auto& simplices = diagram_.triangulation().simplices();
    for (int simplex = 0; simplex < count(simplices); ++simplex) {
      points.push_back(simplices[simplex].isRemoved() ? Vector<D>::Zero()
                                                      : diagram_.vertices()[simplex]);
    }
    std::vector<int> sides;
    if constexpr (D == 3) {
      sides = flatSidesOf(solid.boundary(), resolution_ / 8);
    }

    std::vector<std::vector<Outline>> byGenerator(diagram_.generatorCount());
    std::vector<CutCell<D>> cells(execution_.threads(), {diagram_, solid});
    execution_.forEachBlock(diagram_.cellCount(), 1 << 8, [&](const Block& block) {
      for (int cell = block.begin; cell < block.end; ++cell) {
        if (!diagram_.isEmpty(cell)) {
          const int generator = diagram_.generatorOf(cell);
          addOutlinesOfCaps(cells[block.worker].of(cell, cut.piecesOf(cell), wholes[cell]),
                            generator, byGenerator[generator]);
          addOutlinesOfPieces<D>(cut.piecesOf(cell), generator, sides, byGenerator[generator]);
        }
      }
    });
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
        Outline& outline = found.emplace_back(Outline{generator, beyond, {}});
        outline.edges.reserve(segments.size());
        for (const auto& [from, to] : segments) {
          outline.edges.push_back({indexOf(from.point), indexOf(to.point)});
        }
      }
    }
  }

  /// Where parts of the solid touch, each has its own points, with no edge between them.
  void joinPointsOfTheBoundary(DisjointSets& sets) const {
    std::vector<bool> isNear(points.size());
    for (const Outline& outline : outlines) {
      for (const auto& [from, to] : outline.edges) {
        if (std::min(from, to) < firstVertex_) {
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
    for (const Outline& outline : outlines) {
      for (const auto& [from, to] : outline.edges) {
        if ((points[from] - points[to]).squaredNorm() <= resolution_ * resolution_) {
          sets.join(from, to);
        }
      }
    }
    for (Outline& outline : outlines) {
      for (Edge& edge : outline.edges) {
        edge = {sets.leastWith(edge[0]), sets.leastWith(edge[1])};
      }
    }
    execution_.forEach(count(outlines), 1 << 12,
                       [&](int k) { cancelOpposites(outlines[k].edges); });
  }

  /// Whether one of a small outline's points lies on one of its edges.
  bool hasASpike(const Outline& outline) const {
    const auto liesOn = [&](int point, const Edge& edge) {
      return point != edge[0] && point != edge[1] &&
             shareAlong<D>(points[edge[0]], points[edge[1]], points[point], resolution_);
    };
    const std::vector<Edge>& edges = outline.edges;
    return edges.size() <= 64 && std::any_of(edges.begin(), edges.end(), [&](const Edge& own) {
             return own[0] < firstVertex_ &&
                    std::any_of(edges.begin(), edges.end(),
                                [&](const Edge& edge) { return liesOn(own[0], edge); });
           });
  }

  /// A border that only grazes an edge of the solid leaves a face, or a part of one, with no width.
  /// Once its two sides have the same points, they cancel.
  void foldSpikes() {
    std::vector<Edge> edges;
    for (const int k : execution_.itemsWhere(D == 3 ? count(outlines) : 0, 1 << 12,
                                             [&](int own) { return hasASpike(outlines[own]); })) {
      edges.insert(edges.end(), outlines[k].edges.begin(), outlines[k].edges.end());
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
  /// The points from here on are the diagram's vertices.
  int firstVertex_ = 0;
};

template <int D>
void addFacesOf(const Outline& outline, const std::vector<Vector<D>>& points, double tolerance,
                PieceMesh<D>& faces) {
  if constexpr (D == 2) {
    for (const Edge& edge : outline.edges) {
      faces.add(edge, outline.generator);
    }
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
    for (int k = block.begin; k < block.end; ++k) {
      addFacesOf<D>(outliner.outlines[k], outliner.points, diagram.domain().resolution() / 4,
                    parts[block.index]);
    }
  });
  PieceMesh<D> faces;
  faces.kind = D == 2 ? PieceMesh<D>::Kind::Lines : PieceMesh<D>::Kind::Polygons;
  faces.points = std::move(outliner.points);
  for (const PieceMesh<D>& part : parts) {
    for (int k = 0; k < part.size(); ++k) {
      faces.add(part.loops[k], part.generators[k]);
    }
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

template PieceMesh<2> facesWithin(const Solid<2>&, const PowerDiagram<2>&, const Execution&);
template PieceMesh<3> facesWithin(const Solid<3>&, const PowerDiagram<3>&, const Execution&);
template Facets<2> boundaryOfPartIn(const Domain<2>&, const Solid<2>&, const Domain<2>&,
                                    const Execution&);
template Facets<3> boundaryOfPartIn(const Domain<3>&, const Solid<3>&, const Domain<3>&,
                                    const Execution&);

} // namespace powercells
