#include "medium/curved/Drawing.h"

#include "curved/space/Contest.h"
#include "curved/space/Sketcher.h"
#include "geometry/FacetTree.h"
#include "medium/curved/SketchedMeshes.h"
#include "shape/meshing/Bodies.h"

#include <algorithm>

namespace powercells {
namespace {

/// Tells which of a cell's pieces a place belongs to, though it may lie just beside their drawing.
template <int D>
class PieceFinder {
public:
  PieceFinder(const PieceMesh<D>& pieces, int begin, int end) {
    for (int piece = begin; piece < end; ++piece) {
      Facets<D> facets;
      const auto add = [&](const Facet<D>& facet) {
        auto& corners = facets.simplices.emplace_back();
        std::iota(corners.begin(), corners.end(), count(facets.points));
        facets.points.insert(facets.points.end(), facet.begin(), facet.end());
      };
      for (int loop = pieces.firstLoopOf(piece); loop < pieces.firstLoopOf(piece + 1); ++loop) {
        if constexpr (D == 2) {
          for (const auto& [from, to] : edgesRound(pieces.loops[loop])) {
            add({pieces.points[from], pieces.points[to]});
          }
        } else {
          pieces.template forEachSimplexOf<D>(loop, add);
        }
      }
      boundaries_.emplace_back(std::move(facets), Execution());
    }
  }

  int operator()(const Vector<D>& place) const {
    std::pair<double, int> nearest{infinity, 0};
    for (int k = 0; k < count(boundaries_); ++k) {
      if (boundaries_[k].castRay(place, 0).count % 2 == 1) {
        return k;
      }
    }
    for (int k = 0; k < count(boundaries_); ++k) {
      nearest = std::min(nearest, {(boundaries_[k].nearestTo(place).point - place).norm(), k});
    }
    return nearest.second;
  }

private:
  std::vector<FacetTree<D>> boundaries_;
};

} // namespace

template <int D>
Drawing<D>::Drawing(const CurvedFinder<D>& finder, const CurvedProblem<D>& problem,
                    const State<D>& state, double tolerance, const Execution& execution)
    : finder_(finder), problem_(problem), state_(state), execution_(execution) {
  if constexpr (D == 2) {
    std::vector<const CurvedCell<2>*> cells(state.size());
    for (int i = 0; i < state.size(); ++i) {
      cells[i] = &finder.cellOf(i);
    }
    inPlane_.emplace(std::move(cells), problem, tolerance, execution);
  } else {
    const Vector<3> reach = 0.501 * problem.domain.tile().periods().diagonal();
    const Box<3> region(problem.bounds().min() - reach, problem.bounds().max() + reach);
    const Contest contest(problem, finder.sites(), region);
    std::vector<Vector<3>> toCentres(state.size());
    for (int i = 0; i < state.size(); ++i) {
      toCentres[i] = finder.cellOf(i).centre(problem) - finder.sites()[i].position;
    }
    std::vector<CellPlace<3>> places;
    for (const Contest::Site& site : contest.sites()) {
      places.push_back({site.place + toCentres[site.copy.cell], state.sizeOf(site.copy.cell)});
    }
    // A thin cell may slip between the corners of the tetrahedra.
    for (int round = 0, missing = 1; round < 4 && missing > 0; ++round) {
      inSpace_ = sketchOfLevels(contest, places, region, tolerance, execution);
      const std::vector<bool> isShown = areShownIn(inSpace_, state.size());
      missing = static_cast<int>(std::count(isShown.begin(), isShown.end(), false));
      for (int site = 0; site < count(places); ++site) {
        places[site].size /= isShown[contest.copyOf(site).cell] ? 1 : 4;
      }
    }
  }
}

template <int D>
const Sketch<D>& Drawing<D>::sketch() const {
  if constexpr (D == 2) {
    return inPlane_->sketch();
  } else {
    return inSpace_;
  }
}

template <int D>
std::vector<int> Drawing<D>::shownCells() const {
  const std::vector<bool> isShown = areShownIn(sketch(), state_.size());
  return execution_.itemsWhere(state_.size(), 1 << 14, [&](int i) { return isShown[i]; });
}

template <int D>
PieceMesh<D> Drawing<D>::meshOf(OutputType type) const {
  const double resolution = problem_.domain.resolution();
  switch (type) {
  case OutputType::Faces:
    return faces();
  case OutputType::Triangulation:
    return dualOf(sketch(), finder_.sites(), problem_.metric);
  case OutputType::Simplices:
    return simplicesOf(sketch(), state_.size(), resolution, execution_);
  case OutputType::Cells:
  case OutputType::None:
    break;
  }
  PieceMesh<D> pieces = cellsOf(sketch(), state_.size(), resolution, execution_);
  measurePieces(pieces);
  return pieces;
}

/// In 3D, the polygons of a face share its true area and mass as they share its drawing's.
template <int D>
PieceMesh<D> Drawing<D>::faces() const {
  const std::vector<int> sides = firstSidesIn(sketch());
  PieceMesh<D> mesh = sharedFacesOf(sketch(), sides);
  std::vector<std::vector<CurvedFace<D>>> drawn(state_.size());
  std::vector<CurvedFace<D>> parts(sides.size());
  execution_.forEach(count(sides), 256, [&](int k) {
    if constexpr (D == 2) {
      const Contour contour = inPlane_->contourAlong(
          mesh.generators[k], {{mesh.loops[k][0], mesh.loops[k][1]}}, mesh.points);
      parts[k] = facesAlong(contour, state_.generators[mesh.generators[k]].position, problem_)[0];
    } else {
      mesh.template forEachSimplexOf<D>(k, [&](const Facet<D>& facet) {
        const Vector<D> centre = problem_.domain.wrap(centreOf<D, D>(facet));
        parts[k].add(centre, measureOf<D, D>(facet),
                     problem_.raster->valueAt(problem_.raster->grid().toGrid(centre)), 0);
      });
    }
  });
  for (int k = 0; k < count(sides); ++k) {
    faceWith(sketch().rivals[sides[k]], drawn[mesh.generators[k]]).add(parts[k]);
  }
  for (int k = 0; k < count(sides); ++k) {
    const int i = mesh.generators[k];
    mesh.areas.push_back(parts[k].area);
    mesh.masses.push_back(finder_.pointsOf(i) != nullptr ? 0 : parts[k].mass());
    if constexpr (D == 3) {
      const CurvedFace<D>& sum = faceWith(sketch().rivals[sides[k]], drawn[i]);
      for (const CurvedFace<D>& face : finder_.cellOf(i).faces({}, problem_)) {
        mesh.areas[k] *=
            isSameCopy(face.rival, sum.rival) && sum.area > 0 ? face.area / sum.area : 1;
        mesh.masses[k] *=
            isSameCopy(face.rival, sum.rival) && sum.mass() > 0 ? face.mass() / sum.mass() : 1;
      }
    }
  }
  return mesh;
}

template <int D>
std::vector<CellMoments<D>> Drawing<D>::momentsOfPieces(const PieceMesh<D>& pieces, int begin,
                                                        int end) const {
  const int i = pieces.generators[begin];
  const Vector<D>& place = state_.generators[i].position;
  const std::vector<Lump<D>>* points = finder_.pointsOf(i);
  const PieceFinder<D> pieceAt(pieces, begin, D == 3 || points != nullptr ? end : begin);
  std::vector<CurvedCell<D>> parts;
  if constexpr (D == 2) {
    for (int piece = begin; piece < end; ++piece) {
      parts.emplace_back(inPlane_->contourAlong(i, edgesRound(pieces.loops[piece]), pieces.points),
                         problem_);
    }
  } else {
    parts = finder_.wholeCellOf(i).parts(end - begin, std::cref(pieceAt), problem_);
  }
  std::vector<std::vector<Lump<D>>> shares(parts.size());
  for (int k = 0; points != nullptr && k < count(*points); ++k) {
    shares[pieceAt((*points)[k].centre)].push_back((*points)[k]);
  }
  std::vector<CellMoments<D>> moments(parts.size());
  for (int k = 0; k < count(parts); ++k) {
    const LoadedCell<D> part(parts[k], points != nullptr ? &shares[k] : nullptr, problem_);
    moments[k] = part.measure(place, part.sumsAbout(place), Aim::Exact).moments;
  }
  scaleToTheWhole(moments, state_.cell(i));
  return moments;
}

template <int D>
void Drawing<D>::measurePieces(PieceMesh<D>& pieces) const {
  const std::vector<int>& owners = pieces.generators;
  pieces.moments.resize(pieces.size());
  execution_.forEach(state_.size(), 4, [&](int i) {
    const auto [first, last] = std::equal_range(owners.begin(), owners.end(), i);
    const auto begin = static_cast<int>(first - owners.begin());
    const auto end = static_cast<int>(last - owners.begin());
    const std::vector<CellMoments<D>> own = end - begin > 1
                                                ? momentsOfPieces(pieces, begin, end)
                                                : std::vector(end - begin, state_.cell(i));
    std::copy(own.begin(), own.end(), pieces.moments.begin() + begin);
  });
}

template class Drawing<2>;
template class Drawing<3>;

} // namespace powercells
