#include "diagram/CellShapes.h"

#include "diagram/CellRuns.h"
#include "diagram/CellShape.h"
#include "lifting/predicates/Predicates.h"
#include "support/LaneVector.h"

namespace powercells {
namespace {

/// What the vertices of a cell have added to it.
struct VertexSums {
  /// 6 times the volume, and 24 times the first moments.
  Lanes volumeAndFirst = 0;
  /// 60 times the second moment.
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
            Vector<3>(volumeAndFirst[1], volumeAndFirst[2], volumeAndFirst[3]) / 24, second / 60};
  }
};

/// The part that one vertex has in each of its four cells, with a lane for each cell.
///
/// From the generator, drop a perpendicular on a face, and from its foot one on an edge of that
/// face. These two feet, the generator and the edge's vertex span a tetrahedron. A vertex has six,
/// and with their signs those of all vertices add up to the cell.
struct VertexTerms {
  Lanes volume = 0;
  LaneVector first{0, 0, 0};
  Lanes second = 0;
  Lanes reach;
  /// Negative where two faces are so nearly parallel that their edge has no sure direction.
  Lanes firmness = 1;

  /// The normals of the three faces turn as the axes do.
  POWERCELLS_INLINE VertexTerms(const LaneVector& vertex, const std::array<LaneVector, 3>& normals)
      : reach(dot(vertex, vertex)) {
    std::array<Lanes, 3> squares;
    std::array<Lanes, 3> heights;
    std::array<Lanes, 3> feet;
    std::array<Lanes, 3> onFace{0, 0, 0};
    POWERCELLS_UNROLL
    for (int k = 0; k < 3; ++k) {
      squares[k] = dot(normals[k], normals[k]);
      heights[k] = dot(normals[k], vertex);
      feet[k] = heights[k] / squares[k];
    }
    POWERCELLS_UNROLL
    for (int a = 0; a < 3; ++a) {
      const int b = (a + 1) % 3;
      const LaneVector edge = cross(normals[a], normals[b]);
      const Lanes square = dot(edge, edge);
      const Lanes along = dot(edge, vertex);
      const Lanes run = along / square;
      const Lanes overlap = dot(normals[a], normals[b]);
      const Lanes onA = run * feet[a] * (heights[b] * squares[a] - heights[a] * overlap);
      const Lanes onB = run * feet[b] * (heights[a] * squares[b] - heights[b] * overlap);
      const Lanes onEdge = (onA + onB) * run;
      onFace[a] += onA;
      onFace[b] += onB;
      first -= edge * onEdge;
      second -= 2 * along * onEdge;
      firmness = min(firmness, square - 1e-4 * squares[a] * squares[b]);
    }
    POWERCELLS_UNROLL
    for (int k = 0; k < 3; ++k) {
      volume += onFace[k];
      first += normals[k] * (feet[k] * onFace[k]);
      second += 3 * heights[k] * feet[k] * onFace[k];
    }
    first += vertex * (2 * volume);
    second += 3 * reach * volume;
  }
};

class RunSummer {
public:
  RunSummer(const PowerDiagram<3>& diagram, Ranks::Share cells)
      : sites_(diagram.sites()), simplices_(diagram.triangulation().simplices()),
        vertices_(diagram.vertices()), torus_(diagram.triangulation().torus()),
        firstSite_(diagram.siteOf(cells.begin)), sums_(cells.size() + 1) {}

  const VertexSums& sumsOf(int k) const { return sums_[k]; }

  POWERCELLS_VECTORISED void addVertices(const std::vector<int>& indices) {
    const int size = count(indices);
    for (int k = 0; k < size; ++k) {
      const int ahead = indices[std::min(k + 12, size - 1)];
      prefetch(&simplices_[ahead]);
      prefetch(&vertices_[ahead]);
      add(simplices_[indices[k]].sites, vertices_[indices[k]]);
    }
  }

private:
  /// A wall is a point at infinity, in the direction of its normal.
  POWERCELLS_INLINE void add(const std::array<int, 4>& corners, const Vector<3>& vertex) {
    std::array<LaneVector, 3> normals;
    LaneVector own = lanesOf([&](int k) -> const Vector<3>& { return positionOf(corners[k]); });
    LaneVector toVertex = LaneVector::all(vertex) - own;
    const LaneVector halves = LaneVector::all(torus_.period / 2);
    const bool isPlain = !sites_.isWall(detail::lowest(corners)) &&
                         !(max(max(abs(toVertex.x) - halves.x, abs(toVertex.y) - halves.y),
                               max(abs(toVertex.z) - halves.z, 0))
                               .sum() > 0);
    if (isPlain) {
      normals = {own.exchanged<1>() - own, own.exchanged<2>() - own, own.exchanged<3>() - own};
    } else {
      std::array<Vector<3>, 4> near;
      for (int k = 0; k < 4; ++k) {
        near[k] = sites_.isWall(corners[k]) ? positionOf(corners[k])
                                            : torus_.nearest(positionOf(corners[k]), vertex);
      }
      toVertex = lanesOf([&](int k) -> Vector<3> { return vertex - near[k]; });
      for (int face = 1; face < 4; ++face) {
        normals[face - 1] = lanesOf([&](int k) -> Vector<3> {
          return sites_.isWall(corners[k ^ face]) ? near[k ^ face] : near[k ^ face] - near[k];
        });
      }
    }
    const VertexTerms terms(toVertex, normals);
    // The last entry takes what belongs to no cell of the run.
    const auto last = static_cast<unsigned>(sums_.size() - 1);
    POWERCELLS_UNROLL
    for (int k = 0; k < 4; ++k) {
      VertexSums& sums = sums_[std::min(static_cast<unsigned>(corners[k] - firstSite_), last)];
      sums.volumeAndFirst +=
          Lanes(terms.volume[k], terms.first.x[k], terms.first.y[k], terms.first.z[k]);
      sums.second += terms.second[k];
      sums.reach += terms.firmness[k] > 0 ? terms.reach[k] : infinity;
    }
  }

  const Vector<3>& positionOf(int site) const { return sites_.point(site).position; }

  const Sites<3>& sites_;
  const Simplices<3>& simplices_;
  const Vertices<3>& vertices_;
  Torus<3> torus_;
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

template void forEachShape<2>(const PowerDiagram<2>&, Ranks::Share,
                              const std::function<void(int, const Moments<2>&)>&, const Execution&);
template void forEachShape<3>(const PowerDiagram<3>&, Ranks::Share,
                              const std::function<void(int, const Moments<3>&)>&, const Execution&);

} // namespace powercells
