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

/// A vertex as the generators of its four cells see it, with a lane for each.
struct VertexView {
  LaneVector vertex;
  /// Of its three faces. They turn as the axes do.
  std::array<LaneVector, 3> normals;
};

/// As in VertexSums.
struct VertexTerms {
  Lanes volume;
  LaneVector first;
  Lanes second;
  Lanes reach;
};

/// The part that one vertex has in each of its four cells.
///
/// From the generator, drop a perpendicular on a face, and from its foot one on an edge of that
/// face. These two feet, the generator and the edge's vertex span a tetrahedron. A vertex has six,
/// and with their signs those of all vertices add up to the cell.
POWERCELLS_INLINE VertexTerms termsOf(const VertexView& view) {
  const auto& [vertex, normals] = view;
  const Lanes reach = dot(vertex, vertex);
  Lanes volume = 0;
  LaneVector first{0, 0, 0};
  Lanes second = 0;
  // Negative where two faces are so nearly parallel that their edge has no sure direction.
  Lanes firmness = 1;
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
  return {volume, first, second, reach + unlessBelow(0, firmness, infinity)};
}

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
        terms[k] = termsOf(views[k]);
      }
      for (int k = 0; k < size; ++k) {
        add(simplices_[indices[first + k]].sites, terms[k]);
      }
    }
  }

private:
  POWERCELLS_INLINE VertexView viewOf(const std::array<int, 4>& corners,
                                      const Vector<3>& vertex) const {
    LaneVector own = lanesOf([&](int k) -> const Vector<3>& { return positionOf(corners[k]); });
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
              {own.exchanged<1>() - own, own.exchanged<2>() - own, own.exchanged<3>() - own}};
    }
    // A wall is a point at infinity, in the direction of its normal.
    return {place - own,
            {own.exchanged<1>() - own * isPoint.exchanged<1>(),
             own.exchanged<2>() - own * isPoint.exchanged<2>(),
             own.exchanged<3>() - own * isPoint.exchanged<3>()}};
  }

  POWERCELLS_INLINE bool areShort(const LaneVector& gaps) const {
    return torus_.areSurelyNearest({gaps.x, gaps.y, gaps.z});
  }

  POWERCELLS_INLINE void add(const std::array<int, 4>& corners, const VertexTerms& terms) {
    // The last entry takes what belongs to no cell of the run.
    const auto last = static_cast<unsigned>(sums_.size() - 1);
    POWERCELLS_UNROLL
    for (int k = 0; k < 4; ++k) {
      VertexSums& sums = sums_[std::min(static_cast<unsigned>(corners[k] - firstSite_), last)];
      sums.volumeAndFirst +=
          Lanes(terms.volume[k], terms.first.x[k], terms.first.y[k], terms.first.z[k]);
      sums.second += terms.second[k];
      sums.reach += terms.reach[k];
    }
  }

  const Vector<3>& positionOf(int site) const { return sites_.point(site).position; }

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

template void forEachShape<2>(const PowerDiagram<2>&, Ranks::Share,
                              const std::function<void(int, const Moments<2>&)>&, const Execution&);
template void forEachShape<3>(const PowerDiagram<3>&, Ranks::Share,
                              const std::function<void(int, const Moments<3>&)>&, const Execution&);

} // namespace powercells
