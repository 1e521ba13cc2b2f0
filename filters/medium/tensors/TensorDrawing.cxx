#include "medium/tensors/TensorDrawing.h"

#include "curved/space/Sketcher.h"
#include "medium/curved/SketchedMeshes.h"

#include <set>

namespace powercells {

template <int D>
TensorDrawing<D>::TensorDrawing(TensorSites<D> sites, const std::vector<TensorCell<D>>& cells,
                                const State<D>& state, const Density<D>& density,
                                const Execution& execution)
    : levels_(std::move(sites), density.domain()), state_(state), density_(density),
      execution_(execution) {
  const Domain<D>& domain = density.domain();
  const double tolerance =
      std::max(2 * domain.resolution(), 1e-10 * domain.bounds().diagonal().norm());
  std::vector<CellPlace<D>> places(cells.size());
  for (int k = 0; k < count(cells); ++k) {
    places[k] = {cells[k].inside,
                 std::max(state.sizeOf(levels_.sites()[k].generator), 1e4 * tolerance)};
  }
  // A thin cell may slip between the corners of the simplices.
  for (int round = 0, missing = 1; round < 4 && missing > 0; ++round) {
    sketch_ = sketchOfLevels(levels_, places, domain.bounds(), tolerance, execution.alone());
    const std::vector<bool> isShown = areShownIn(sketch_, count(cells));
    std::vector<bool> hasAny(state.size());
    for (int k = 0; k < count(cells); ++k) {
      hasAny[levels_.sites()[k].generator] = hasAny[levels_.sites()[k].generator] || isShown[k];
    }
    for (int k = 0; k < count(cells); ++k) {
      places[k].size /= hasAny[levels_.sites()[k].generator] ? 1 : 4;
    }
    missing = static_cast<int>(std::count(hasAny.begin(), hasAny.end(), false));
  }
}

template <int D>
std::vector<double> TensorDrawing<D>::neighbourCounts() const {
  std::set<std::pair<int, int>> pairs;
  for (int k = 0; k < sketch_.size(); ++k) {
    if (sketch_.rivals[k].cell >= 0) {
      pairs.emplace(sketch_.owners[k], sketch_.rivals[k].cell);
    }
  }
  // A face that a periodic box cuts is between other copies on each side.
  std::set<std::array<int, 2 + D>> faces;
  const Tile<D>& tile = density_.domain().tile();
  const auto shiftOf = [&](const TensorSite<D>& site) {
    const Vector<D> shares = tile.plainSharesOf(site.place) -
                             tile.plainSharesOf(state_.generators[site.generator].position);
    return Shift<D>(shares.array().round().template cast<int>());
  };
  std::vector<double> counts(state_.size());
  for (const auto& [first, second] : pairs) {
    const TensorSite<D>& own = levels_.sites()[first];
    const TensorSite<D>& other = levels_.sites()[second];
    std::array<int, 2 + D> face{own.generator, other.generator};
    Shift<D>::Map(face.data() + 2) = shiftOf(other) - shiftOf(own);
    counts[own.generator] += faces.insert(face).second ? 1 : 0;
  }
  return counts;
}

template <int D>
PieceMesh<D> TensorDrawing<D>::meshOf(OutputType type) const {
  PieceMesh<D> mesh = meshOfSites(type);
  for (std::vector<int>* indices : {&mesh.generators, &mesh.generatorsOfPoints, &mesh.beyond}) {
    for (int& index : *indices) {
      index = index < 0 ? index : levels_.sites()[index].generator;
    }
  }
  if (type == OutputType::Cells) {
    measurePieces(mesh);
  } else if (type == OutputType::Faces) {
    const Regions<D> faces = regionsOf(mesh);
    mesh.areas = faces.measured(
        [](int /*worker*/, const Region<D>& face) { return face.areaVector().norm(); }, execution_);
    for (const FaceMoments<D>& moments : density_.integrateAlong(faces, execution_)) {
      mesh.masses.push_back(std::max(moments(D, D), 0.0));
    }
  }
  return mesh;
}

template <int D>
PieceMesh<D> TensorDrawing<D>::meshOfSites(OutputType type) const {
  const double resolution = density_.domain().resolution();
  if (type == OutputType::Faces) {
    return sharedFacesOf(sketch_, firstSidesIn(sketch_));
  }
  if (type == OutputType::Triangulation) {
    Generators<D> places;
    for (const TensorSite<D>& site : levels_.sites()) {
      places.push_back({site.place, 0});
    }
    const TabulatedMetric metric{Metric()};
    const Tile<D> open(density_.domain().bounds(), {});
    return dualOf(sketch_, SiteTree<D>(metric, open, places, execution_), metric);
  }
  return type == OutputType::Simplices
             ? simplicesOf(sketch_, levels_.siteCount(), resolution, execution_.alone())
             : cellsOf(sketch_, levels_.siteCount(), resolution, execution_.alone());
}

template <int D>
Regions<D> TensorDrawing<D>::regionsOf(const PieceMesh<D>& mesh) const {
  return {
      mesh.size(), [&](int /*worker*/, int piece, Region<D>& region) {
        region.about = state_.generators[mesh.generators[piece]].position;
        for (int loop = mesh.firstLoopOf(piece); loop < mesh.firstLoopOf(piece + 1); ++loop) {
          const Loops::Loop corners = mesh.loops[loop];
          if constexpr (D == 3) {
            mesh.template forEachSimplexOf<3>(
                loop, [&](const Facet<3>& facet) { region.facets.push_back(facet); });
          } else {
            for (int k = 0; k < (corners.size() > 2 ? corners.size() : 1); ++k) {
              region.facets.push_back({mesh.points[corners[k]], mesh.points[corners.round(k + 1)]});
            }
          }
        }
      }};
}

/// The pieces share their cell's transport as they would under the squared distance.
template <int D>
void TensorDrawing<D>::measurePieces(PieceMesh<D>& pieces) const {
  const Regions<D> regions = regionsOf(pieces);
  const std::vector<Moments<D>> shapes = regions.measured(
      [](int /*worker*/, const Region<D>& region) { return shapeInside(region); }, execution_);
  const std::vector<Moments<D>> masses =
      density_.isOne() ? shapes : density_.integrateInside(regions, execution_);
  for (int begin = 0, end = 0; begin < pieces.size(); begin = end) {
    const int i = pieces.generators[begin];
    std::vector<CellMoments<D>> parts;
    for (; end < pieces.size() && pieces.generators[end] == i; ++end) {
      parts.emplace_back(shapes[end], masses[end]);
    }
    scaleToTheWhole(parts, state_.cell(i));
    parts[0] = parts.size() == 1 && !density_.domain().isPeriodic() ? state_.cell(i) : parts[0];
    pieces.moments.insert(pieces.moments.end(), parts.begin(), parts.end());
  }
}

template class TensorDrawing<2>;
template class TensorDrawing<3>;

} // namespace powercells
