#include "medium/shaped/SurfaceFinder.h"

namespace powercells {

/// Also gives how far the cell reaches from its generator.
POWERCELLS_VECTORISED std::pair<CellMoments<3>, double> SurfaceFinder::measureCell(int cell) const {
  const Vector<3>& generator = neighbours_->pointOf(cell).position;
  const Span<const FacetPiece<3>> pieces = cut_.piecesOf(cell);
  Moments<3> shape;
  Moments<3> mass;
  Box<3> bounds;
  double squaredReach = 0;
  const auto meet = [&](const Vector<3>& corner) {
    bounds.extend(corner);
    squaredReach = std::max(squaredReach, (corner - generator).squaredNorm());
  };
  for (const FacetPiece<3>& piece : pieces) {
    meet(piece.corners[0].position);
    meet(piece.corners[1].position);
    piece.forEachFacet([&](const Facet<3>& triangle) {
      meet(triangle[2]);
      surface_.addMoments(piece.facet, triangle, generator, shape, mass);
    });
  }
  const bool isALine =
      shape.mass == 0 || shape.mass <= bounds.sizes().sum() * diagram_.domain().resolution();
  return {isALine ? CellMoments<3>() : CellMoments<3>(shape, mass), std::sqrt(squaredReach)};
}

void SurfaceFinder::forget() {
  ShapedFinder::forget();
  pause_ = 1;
}

bool SurfaceFinder::findNearbySites(const State<3>& state, const Execution& execution) {
  if (pause_ > 0) {
    --pause_;
    return false;
  }
  std::vector<double> reaches(state.size());
  for (int i = 0; i < state.size(); ++i) {
    reaches[i] = 1.15 * reaches_[state.seedIds[i]];
  }
  const bool isQuick =
      nearby_.update(state.generators, reaches, diagram_.domain().resolution(), execution);
  pause_ = isQuick ? 0 : 16;
  return isQuick;
}

void SurfaceFinder::cutByDiagram(const Execution& execution) {
  diagram_.update(last_.generators, last_.seedIds, execution);
  triangulated_.update(execution);
  cutFacets(triangulated_, last_.size(), execution);
}

void SurfaceFinder::measure(State<3>& state, const Execution& execution) {
  last_ = state.withoutMoments();
  if (findNearbySites(state, execution)) {
    cutFacets(nearby_, state.size(), execution);
  } else {
    cutByDiagram(execution);
  }
  moments_.dimension = 2;
  moments_.toTargets.resize(confinesGenerators_ ? state.size() : 0);
  reaches_.resize(state.seedIds.back() + 1);
  moments_.transportNoise =
      8 * epsilon * execution.sum(neighbours_->cellCount(), 1 << 7, [&](int cell) {
        const int i = neighbours_->generatorOf(cell);
        if (i < 0) {
          return 0.0;
        }
        std::tie(moments_.cells[i], reaches_[state.seedIds[i]]) = measureCell(cell);
        const CellMoments<3>& own = moments_.cells[i];
        if (confinesGenerators_) {
          moments_.toTargets[i] = own.volume > 0 ? toNearestFacet(cell, own) : own.toCentroid;
        }
        return own.transport;
      });
  state.moments = moments_;
}

void SurfaceFinder::addBorder(int cell, int site, FaceIntegrals<3>& integrals) const {
  const Generator<3>& own = diagram_.sites().point(diagram_.siteOf(cell));
  const Generator<3>& other = diagram_.sites().point(site);
  Interface<3> face{diagram_.generatorOf(cell),
                    diagram_.generatorOf(site - diagram_.siteOf(0)),
                    site,
                    other.position - own.position,
                    Vector<3>::Zero(),
                    0};
  FaceMoments<3> moments = FaceMoments<3>::Zero();
  for (const FacetPiece<3>& piece : cut_.piecesOf(cell)) {
    for (int k = 0; k < piece.corners.size(); ++k) {
      if (piece.corners[k].line != site) {
        continue;
      }
      const Corners<3, 2> ends{piece.corners[k].position - own.position,
                               piece.corners.round(k + 1).position - own.position};
      const double length = measureOf<3, 2>(ends);
      const double sine = areaVectorOf(surface_.facets().cornersOf(piece.facet))
                              .normalized()
                              .cross(face.step.normalized())
                              .norm();
      moments +=
          productMomentsOf<3, 2>(ends, length / std::max(sine, 0.01), [&](const Vector<3>& point) {
            return surface_.densityAt(piece.facet, own.position + point);
          });
      face.area += length;
      face.centre += length * centreOf<3, 2>(ends);
    }
  }
  face.centre =
      face.area > 0
          ? Vector<3>(face.centre / face.area)
          : Vector<3>((1 + (own.weight - other.weight) / face.step.squaredNorm()) / 2 * face.step);
  linkAcrossGaps(face, infinity);
  integrals.faces.push_back(face);
  integrals.masses.push_back(moments(3, 3));
  integrals.moments.push_back(moments);
}

FaceIntegrals<3> SurfaceFinder::integrateFaces(const FaceOptions& options,
                                               const Execution& execution) {
  // Only the triangulation links cells across the gaps of a surface. More faces will be asked for.
  if (neighbours_ != &triangulated_) {
    cutByDiagram(execution);
  }
  pause_ = 16;
  std::vector<FaceIntegrals<3>> parts(blockCount(diagram_.cellCount(), 1 << 8));
  execution.forEachBlock(diagram_.cellCount(), 1 << 8, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end; ++cell) {
      for (const int site : triangulated_.of(cell)) {
        const int own = diagram_.generatorOf(cell);
        const int other = diagram_.generatorOf(site - diagram_.siteOf(0));
        if (own < other && moments_.cells[own].volume > 0 && moments_.cells[other].volume > 0) {
          addBorder(cell, site, parts[block.index]);
        }
      }
    }
    if (!options.keepsMoments) {
      parts[block.index].moments = {};
    }
  });
  FaceIntegrals<3> all;
  for (const FaceIntegrals<3>& part : parts) {
    all.faces.insert(all.faces.end(), part.faces.begin(), part.faces.end());
    all.masses.insert(all.masses.end(), part.masses.begin(), part.masses.end());
    all.moments.insert(all.moments.end(), part.moments.begin(), part.moments.end());
  }
  return all;
}

} // namespace powercells
