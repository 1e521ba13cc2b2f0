#include "medium/shaped/SheetFinder.h"

namespace powercells {

CellMoments<3> SheetFinder::momentsOfCell(int cell) const {
  Moments<3> shape;
  Moments<3> mass;
  Box<3> bounds;
  for (const FacetPiece<3>& piece : cut_.piecesOf(cell)) {
    piece.forEachFacet([&](const Facet<3>& triangle) {
      sheet_.addMoments(piece.facet, triangle, diagram_.positionOf(cell), shape, mass);
    });
    for (const PieceCorner<3>& corner : piece.corners) {
      bounds.extend(corner.position);
    }
  }
  const bool isALine =
      shape.mass == 0 || shape.mass <= bounds.sizes().sum() * diagram_.domain().resolution();
  return isALine ? CellMoments<3>() : CellMoments<3>(shape, mass);
}

void SheetFinder::measure(State<3>& state, const Execution& execution) {
  diagram_.update(state.generators, state.seedIds, execution);
  cutFacets(state, {}, execution);
  moments_.dimension = 2;
  moments_.toTargets.resize(confinesGenerators_ ? state.size() : 0);
  moments_.transportNoise =
      8 * epsilon * execution.sum(diagram_.cellCount(), 1 << 7, [&](int cell) {
        const int i = diagram_.generatorOf(cell);
        if (i < 0) {
          return 0.0;
        }
        const CellMoments<3>& own = moments_.cells[i] = momentsOfCell(cell);
        if (confinesGenerators_) {
          moments_.toTargets[i] = own.volume > 0 ? toNearestFacet(cell, own) : own.toCentroid;
        }
        return own.transport;
      });
  state.moments = moments_;
}

void SheetFinder::addBorder(int cell, int site, FaceIntegrals<3>& integrals) const {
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
      const double sine = areaVectorOf(sheet_.facets().cornersOf(piece.facet))
                              .normalized()
                              .cross(face.step.normalized())
                              .norm();
      moments +=
          productMomentsOf<3, 2>(ends, length / std::max(sine, 0.01), [&](const Vector<3>& point) {
            return sheet_.densityAt(piece.facet, own.position + point);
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

FaceIntegrals<3> SheetFinder::integrateFaces(const FaceOptions& options,
                                             const Execution& execution) const {
  std::vector<FaceIntegrals<3>> parts(blockCount(diagram_.cellCount(), 1 << 8));
  execution.forEachBlock(diagram_.cellCount(), 1 << 8, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end; ++cell) {
      for (const int site : neighbours_.of(cell)) {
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
