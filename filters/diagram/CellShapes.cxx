#include "diagram/CellShapes.h"

#include "diagram/CellRuns.h"
#include "diagram/CellShape.h"
#include "lifting/predicates/PointLanes.h"
#include "lifting/predicates/Predicates.h"
#include "support/LaneVector.h"

namespace powercells {
namespace {

/// What the vertices of a cell have added to it.
struct VertexSums {
  /// 6 times the volume, and 8 times the first moments.
  Lanes volumeAndFirst = 0;
  /// 20 times the second moment.
  double second = 0;
  /// Of the squared distances to the vertices. Infinite if some term cannot be trusted.
  double reach = 0;

  /// Whether the terms, which have both signs, were small enough beside their sum.
  bool isAccurate(double resolution) const {
    const double volume = volumeAndFirst[0] / 6;
    return reach * std::sqrt(reach) < 2000 * volume && 16 * resolution * reach < volume;
  }

  Moments<3> moments() const {
    return {volumeAndFirst[0] / 6,
            Vector<3>(volumeAndFirst[1], volumeAndFirst[2], volumeAndFirst[3]) / 8, second / 20};
  }
};

/// A vertex as the generators of its four cells see it, with a lane for each.
struct VertexView {
  LaneVector vertex;
  /// Of its three faces. They turn as the axes do.
  std::array<LaneVector, 3> normals;
  bool hasWall;
};

/// From each generator, drop a perpendicular on a face, and from its foot one on an edge of that
/// face. Edge k lies between face k and the next.
struct VertexFeet {
  /// The way to each face's foot, times its normal and in lengths of that.
  std::array<Lanes, 3> heights;
  std::array<Lanes, 3> shares;
  /// The way from each edge's foot to the vertex, in cross products of the two normals, and two
  /// thirds of its squared length.
  std::array<Lanes, 3> runs;
  std::array<Lanes, 3> squaredRuns;
  /// Infinite where two faces are so nearly parallel that their edge has no sure direction.
  Lanes doubt;

  POWERCELLS_INLINE void find(const VertexView& view) {
    const LaneVector& vertex = view.vertex;
    const std::array<LaneVector, 3>& normals = view.normals;
    std::array<Lanes, 3> squares;
    POWERCELLS_UNROLL
    for (int k = 0; k < 3; ++k) {
      squares[k] = dot(normals[k], normals[k]);
    }
    if (view.hasWall) {
      doubt = findEdge(view, 0, squares[0] * squares[1]) +
              findEdge(view, 1, squares[1] * squares[2]) +
              findEdge(view, 2, squares[2] * squares[0]);
    } else {
      // The three generators round an edge have the same foot on it, and any may doubt it.
      const Lanes third = squares[2].exchanged<1>();
      const Lanes first =
          findEdge(view, 0, max(squares[0] * squares[1], max(squares[0], squares[1]) * third));
      runs[1] = runs[0].exchanged<2>();
      runs[2] = runs[0].exchanged<1>();
      squaredRuns[1] = squaredRuns[0].exchanged<2>();
      squaredRuns[2] = squaredRuns[0].exchanged<1>();
      doubt = first + first.exchanged<1>() + first.exchanged<2>();
    }
    POWERCELLS_UNROLL
    for (int k = 0; k < 3; ++k) {
      heights[k] = dot(normals[k], vertex);
      shares[k] = heights[k] / squares[k];
    }
  }

private:
  /// Returns its doubt.
  POWERCELLS_INLINE Lanes findEdge(const VertexView& view, int k, const Lanes& productOfSquares) {
    const LaneVector edge = cross(view.normals[k], view.normals[(k + 1) % 3]);
    const Lanes square = dot(edge, edge);
    const Lanes along = dot(edge, view.vertex);
    runs[k] = along / square;
    squaredRuns[k] = 2.0 / 3 * along * runs[k];
    return unlessBelow(1e-4 * productOfSquares, square, infinity);
  }
};

/// The part that one vertex has in each of its four cells, as in VertexSums.
///
/// The two feet and the vertex span a triangle. A vertex has two on each face, and with their signs
/// those of all vertices add up to the boundary. By the divergence theorem, the moments follow from
/// the integrals over that of 1 and of the squared distance.
struct VertexTerms {
  Lanes volume;
  LaneVector first;
  Lanes second;
  Lanes reach;

  POWERCELLS_INLINE void find(const VertexView& view, const VertexFeet& feet) {
    const auto& [heights, shares, runs, squaredRuns, doubt] = feet;
    const auto& [a, b, c] = view.normals;
    const std::array<Lanes, 3> overlaps{dot(a, b), dot(b, c), dot(c, a)};
    const Lanes square = dot(view.vertex, view.vertex);
    // Twice the triangles' areas, and four times their integrals, over the normal's length.
    std::array<Lanes, 3> areas;
    std::array<Lanes, 3> integrals;
    POWERCELLS_UNROLL
    for (int k = 0; k < 3; ++k) {
      const int last = (k + 2) % 3;
      const Lanes after = runs[k] * (heights[(k + 1) % 3] - shares[k] * overlaps[k]);
      const Lanes before = runs[last] * (heights[last] - shares[k] * overlaps[last]);
      areas[k] = after + before;
      integrals[k] = areas[k] * (shares[k] * heights[k] + square) -
                     (after * squaredRuns[k] + before * squaredRuns[last]);
    }
    volume = heights[0] * areas[0] + heights[1] * areas[1] + heights[2] * areas[2];
    first = a * integrals[0] + b * integrals[1] + c * integrals[2];
    second = heights[0] * integrals[0] + heights[1] * integrals[1] + heights[2] * integrals[2];
    reach = square + doubt;
  }
};

class RunSummer {
public:
  RunSummer(const PowerDiagram<3>& diagram, Ranks::Share cells)
      : sites_(diagram.sites()), simplices_(diagram.triangulation().simplices()),
        vertices_(diagram.vertices()), torus_(diagram.triangulation().torus()),
        repeats_(torus_.repeats()), firstSite_(diagram.siteOf(cells.begin)),
        sums_(cells.size() + 1) {}

  const VertexSums& sumsOf(int k) const { return sums_[k]; }

  /// One vertex is a long chain of operations, so each stage is done for several before the next.
  POWERCELLS_VECTORISED void addVertices(const std::vector<int>& indices) {
    constexpr int most = 16;
    std::array<VertexView, most> views;
    std::array<VertexFeet, most> feet;
    std::array<VertexTerms, most> terms;
    for (int first = 0; first < count(indices); first += most) {
      const int size = std::min(most, count(indices) - first);
      for (int k = 0; k < size; ++k) {
        const int ahead = indices[std::min(first + k + most, count(indices) - 1)];
        prefetch(&simplices_[ahead]);
        prefetch(&vertices_[ahead]);
        views[k] = viewOf(simplices_[indices[first + k]].sites, vertices_[indices[first + k]]);
      }
      for (int k = 0; k < size; ++k) {
        feet[k].find(views[k]);
      }
      for (int k = 0; k < size; ++k) {
        terms[k].find(views[k], feet[k]);
      }
      for (int k = 0; k < size; ++k) {
        add(simplices_[indices[first + k]].sites, terms[k]);
      }
    }
  }

private:
  POWERCELLS_INLINE VertexView viewOf(const std::array<int, 4>& corners,
                                      const Vector<3>& vertex) const {
    const PointLanes<3> points = pointLanesOf(sites_, [&](int k) { return corners[k]; });
    LaneVector own{points[0], points[1], points[2]};
    const LaneVector place = LaneVector::all(vertex);
    const bool hasWall = sites_.isWall(detail::lowest(corners));
    const auto isWall = [&](int k) { return sites_.isWall(corners[k]) ? 1.0 : 0.0; };
    const Lanes isPoint =
        hasWall ? 1 - Lanes(isWall(0), isWall(1), isWall(2), isWall(3)) : Lanes(1);
    if (repeats_ && !(torus_.isSheared && areShort((own - place) * isPoint))) {
      const auto [x, y, z] =
          torus_.shiftsToNearest({own.x - place.x, own.y - place.y, own.z - place.z});
      own += LaneVector{x, y, z} * isPoint;
      if (torus_.isSheared && !areShort((own - place) * isPoint)) {
        // These may be the wrong copies, so all four cells are left to a walk.
        own.x = infinity;
      }
    }
    if (!hasWall) {
      return {place - own,
              {own.exchanged<1>() - own, own.exchanged<2>() - own, own.exchanged<3>() - own},
              false};
    }
    // A wall is a point at infinity, in the direction of its normal.
    return {place - own,
            {own.exchanged<1>() - own * isPoint.exchanged<1>(),
             own.exchanged<2>() - own * isPoint.exchanged<2>(),
             own.exchanged<3>() - own * isPoint.exchanged<3>()},
            true};
  }

  POWERCELLS_INLINE bool areShort(const LaneVector& gaps) const {
    return torus_.areSurelyNearest({gaps.x, gaps.y, gaps.z});
  }

  POWERCELLS_INLINE void add(const std::array<int, 4>& corners, const VertexTerms& terms) {
    // The last entry takes what belongs to no cell of the run.
    const auto last = static_cast<unsigned>(sums_.size() - 1);
    const std::array<Lanes, 4> byCell =
        transposed({terms.volume, terms.first.x, terms.first.y, terms.first.z});
    POWERCELLS_UNROLL
    for (int k = 0; k < 4; ++k) {
      VertexSums& sums = sums_[std::min(static_cast<unsigned>(corners[k] - firstSite_), last)];
      sums.volumeAndFirst += byCell[k];
      sums.second += terms.second[k];
      sums.reach += terms.reach[k];
    }
  }

  const Sites<3>& sites_;
  const Simplices<3>& simplices_;
  const Vertices<3>& vertices_;
  Torus<3> torus_;
  bool repeats_;
  int firstSite_;
  std::vector<VertexSums> sums_;
};

} // namespace

template <int D>
void forEachShape(const PowerDiagram<D>& diagram, Ranks::Share cells,
                  const std::function<void(int, const Moments<D>&)>& take,
                  const Execution& execution) {
  std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram));
  // A walk rounds less, which counts where few cells make up the energy.
  if (D == 2 || diagram.cellCount() < 256) {
    execution.forEachBlock(cells.size(), D == 2 ? 4096 : 64, [&](const Block& block) {
      for (int cell = cells.begin + block.begin; cell < cells.begin + block.end; ++cell) {
        take(cell, shapeOf(walkers[block.worker].of(cell)));
      }
    });
  } else if constexpr (D == 3) {
    const CellRuns runs(diagram, cells, execution);
    execution.forEachBlock(runs.size(), 1, [&](const Block& block) {
      const Ranks::Share run = runs.cellsOf(block.index);
      RunSummer summer(diagram, run);
      for (const std::vector<int>& simplices : runs.listsOf(block.index)) {
        execution.checkpoint();
        summer.addVertices(simplices);
      }
      for (int cell = run.begin; cell < run.end; ++cell) {
        const VertexSums& sums = summer.sumsOf(cell - run.begin);
        take(cell, !diagram.isEmpty(cell) && sums.isAccurate(diagram.domain().resolution())
                       ? sums.moments()
                       : shapeOf(walkers[block.worker].of(cell)));
      }
    });
  }
}

POWERCELLS_INSTANTIATE(forEachShape);

} // namespace powercells
