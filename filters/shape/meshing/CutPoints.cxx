#include "shape/meshing/CutPoints.h"

#include "geometry/Ridges.h"
#include "geometry/SimplexIntegrals.h"
#include "geometry/Welding.h"
#include "shape/cutting/Bisectors.h"

namespace powercells {
namespace {

template <int D>
class CornerPlacer {
public:
  CornerPlacer(const PowerDiagram<D>& diagram, const Facets<D>& facets)
      : diagram_(diagram), facets_(facets), tolerance_(diagram.domain().resolution() / 8) {}

  void place(const FacetPiece<D>& piece, int k) const {
    PieceCorner<D>& corner = piece.corners[k];
    const int own = diagram_.siteOf(piece.cell);
    const int before =
        D == 2 ? corner.line : piece.corners.round(k + piece.corners.size() - 1).line;
    const auto [low, high] = std::minmax(before, corner.line);
    if (high < 0) {
      corner.point = facets_.simplices[piece.facet][(~corner.line + 1) % D];
      corner.position = facets_.points[corner.point];
    } else if (D == 2 || low < 0) {
      const int first = D == 2 ? 0 : (~low + 1) % D;
      corner.position = onEdge(piece.facet, first, (first + 1) % D, {own, high});
    } else if constexpr (D == 3) {
      const Facet<D> facet = facets_.cornersOf(piece.facet);
      corner.position = pointAt<D, 3>(
          sharesOfMeeting<D, 3>(diagram_.sites(), {own, low, high}, facet, tolerance_), facet);
    }
  }

private:
  /// Both facets of the edge take it the same way round.
  Vector<D> onEdge(int facet, int from, int to, const Edge& sites) const {
    if (facets_.simplices[facet][from] > facets_.simplices[facet][to]) {
      std::swap(from, to);
    }
    const Facet<D> corners = facets_.cornersOf(facet);
    const Corners<D, 2> ends{corners[from], corners[to]};
    return pointAt<D, 2>(sharesOfMeeting<D, 2>(diagram_.sites(), sites, ends, tolerance_), ends);
  }

  const PowerDiagram<D>& diagram_;
  const Facets<D>& facets_;
  double tolerance_;
};

} // namespace

template <int D>
std::vector<Vector<D>> numberCorners(const FacetCut<D>& cut, const PowerDiagram<D>& diagram,
                                     const Facets<D>& facets, const Execution& execution) {
  const CornerPlacer<D> placer(diagram, facets);
  execution.forEach(count(cut.pieces()), 1 << 10, [&](int index) {
    for (int k = 0; k < cut.pieces()[index].corners.size(); ++k) {
      placer.place(cut.pieces()[index], k);
    }
  });
  std::vector<PieceCorner<D>*> others;
  std::vector<Vector<D>> places;
  for (const FacetPiece<D>& piece : cut.pieces()) {
    for (PieceCorner<D>& corner : piece.corners) {
      if (corner.point < 0) {
        others.push_back(&corner);
        places.push_back(corner.position);
      }
    }
  }
  const std::vector<int> indices = mergeEqualPoints(places);
  for (int k = 0; k < count(others); ++k) {
    others[k]->point = count(facets.points) + indices[k];
  }
  places.insert(places.begin(), facets.points.begin(), facets.points.end());
  return places;
}

POWERCELLS_INSTANTIATE(numberCorners);

} // namespace powercells
