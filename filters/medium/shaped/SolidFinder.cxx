#include "medium/shaped/SolidFinder.h"

#include "diagram/CellShape.h"
#include "diagram/CellShapes.h"
#include "medium/convex/RestlessRegions.h"

#include <atomic>

namespace powercells {

template <int D>
void SolidFinder<D>::measure(State<D>& state, const Execution& execution) {
  diagram_.update(state.generators, state.seedIds, execution);
  wholes_.resize(diagram_.cellCount());
  if constexpr (D == 2) {
    triangulated_.update(
        [this](const CellFaces<D>& faces) { wholes_[faces.cell()] = shapeOf(faces); }, execution);
  } else {
    forEachShape<D>(
        diagram_, {0, diagram_.cellCount()},
        [this](int cell, const Moments<D>& shape) { wholes_[cell] = shape; }, execution);
    triangulated_.update(execution);
  }
  this->cutFacets(triangulated_, state.size(), execution);
  findShapes(execution);
  findMasses(execution);
  findTargets(execution);
  state.moments = moments_;
}

/// Two neighbours that are not cut are on the same side, which spares most rays.
template <int D>
bool SolidFinder<D>::isInside(int cell, int firstKnown) const {
  for (const int site : triangulated_.of(cell)) {
    if (const int other = site - diagram_.siteOf(0);
        firstKnown <= other && other < cell && !isCut(other) && wholes_[other].mass > 0) {
      return shapes_[other].mass > 0;
    }
  }
  return filled_.solid.contains(diagram_.positionOf(cell) +
                                wholes_[cell].first / wholes_[cell].mass);
}

template <int D>
void SolidFinder<D>::findShapes(const Execution& execution) {
  shapes_.resize(diagram_.cellCount());
  std::vector<CutCell<D>> cutters = cuttersFor(execution);
  // A cap shows that the site beyond it has some of the solid.
  std::vector<std::atomic<bool>> isBeyondACap(diagram_.sites().size());
  const int blockSize = std::clamp(diagram_.cellCount() / 64, 1, 1024);
  execution.forEachBlock(diagram_.cellCount(), blockSize, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end; ++cell) {
      shapes_[cell] = {};
      if (wholes_[cell].mass > 0 && isCut(cell)) {
        const CutCell<D>& part = cutters[block.worker].of(cell, cut_.piecesOf(cell), wholes_[cell]);
        shapes_[cell] = part.shape();
        for (int k = 0; k < count(part.caps()) && part.shape().mass > 0; ++k) {
          isBeyondACap[part.caps()[k].neighbour].store(true, std::memory_order_relaxed);
        }
      }
    }
  });
  execution.forEachBlock(diagram_.cellCount(), blockSize, [&](const Block& block) {
    for (int cell = block.begin; cell < block.end; ++cell) {
      if (wholes_[cell].mass > 0 && !isCut(cell) &&
          (isBeyondACap[diagram_.siteOf(cell)] || isInside(cell, block.begin))) {
        shapes_[cell] = wholes_[cell];
      }
    }
  });
}

template <int D>
void SolidFinder<D>::findMasses(const Execution& execution) {
  const Density<D>& density = *filled_.density;
  moments_.transportNoise = 0;
  if (!density.isOne()) {
    density.integrate(diagram_, moments_, execution);
  }
  // A cut cell is a sum of terms of both signs.
  moments_.transportNoise +=
      8 * epsilon * execution.sum(diagram_.cellCount(), 1 << 13, [&](int cell) {
        const int i = diagram_.generatorOf(cell);
        if (i >= 0) {
          moments_.cells[i] = {shapes_[cell],
                               density.isOne() ? shapes_[cell] : moments_.cells[i].moments()};
        }
        return i >= 0 && isCut(cell) ? moments_.cells[i].transport : 0;
      });
  if (density.isOne() || filled_.holdsAllMass) {
    return;
  }
  const std::vector<int> cells = execution.itemsWhere(diagram_.cellCount(), 1 << 14, [&](int cell) {
    return isCut(cell) && moments_.cells[diagram_.generatorOf(cell)].mass > 0;
  });
  std::vector<CutCell<D>> cutters = cuttersFor(execution);
  const auto fill = [&](int worker, int k, Region<D>& region) {
    region.about = diagram_.positionOf(cells[k]);
    cutters[worker]
        .of(cells[k], cut_.piecesOf(cells[k]), wholes_[cells[k]])
        .forEachFacet([&](const Facet<D>& facet) { region.facets.push_back(facet); });
  };
  const std::vector<Moments<D>> masses = density.integrateInside({count(cells), fill}, execution);
  for (int k = 0; k < count(cells); ++k) {
    moments_.cells[diagram_.generatorOf(cells[k])] = {shapes_[cells[k]], masses[k]};
  }
}

/// From outside, the way to the back of one of the cell's pieces would meet another from the front.
template <int D>
bool SolidFinder<D>::isInSolid(const Vector<D>& point, int cell) const {
  const Facets<D>& boundary = filled_.solid.boundary();
  const auto facesThePoint = [&](const FacetPiece<D>& piece) {
    return coneVolume<D>(point, boundary.cornersOf(piece.facet)) <= 0;
  };
  const Span<const FacetPiece<D>> pieces = cut_.piecesOf(cell);
  const FacetPiece<D>* back = std::find_if_not(pieces.begin(), pieces.end(), facesThePoint);
  Vector<D> way = Vector<D>::Zero();
  for (int k = 0; back != pieces.end() && k < back->corners.size(); ++k) {
    way += back->corners[k].position - point;
  }
  const auto mayBlock = [&](const FacetPiece<D>& piece) {
    if (!facesThePoint(piece)) {
      return false;
    }
    // The way passes a facet if it is surely beyond a side of the cone from the point to that.
    const Facet<D> cone = relativeTo<D, D>(point, boundary.cornersOf(piece.facet));
    const double scale = 64 * epsilon * way.norm();
    for (int k = 0; k < D; ++k) {
      Facet<D> side = cone;
      side[k] = way;
      const double size = side[(k + 1) % D].norm() * (D == 3 ? side[(k + 2) % D].norm() : 1);
      if (coneVolume<D>(Vector<D>::Zero(), side) > scale * size) {
        return false;
      }
    }
    return true;
  };
  return std::none_of(pieces.begin(), pieces.end(), mayBlock) || filled_.solid.contains(point);
}

template <int D>
void SolidFinder<D>::findTargets(const Execution& execution) {
  moments_.toTargets.resize(filled_.confinesGenerators ? moments_.cells.size() : 0);
  execution.forEach(filled_.confinesGenerators ? diagram_.cellCount() : 0, 1 << 8, [&](int cell) {
    if (const int i = diagram_.generatorOf(cell); i >= 0) {
      const CellMoments<D>& own = moments_.cells[i];
      const bool isHeld =
          own.volume > 0 && !isInSolid(diagram_.positionOf(cell) + own.toCentroid, cell);
      moments_.toTargets[i] = isHeld ? this->toNearestFacet(cell, own) : own.toCentroid;
    }
  });
}

template <int D>
void SolidFinder<D>::addVerticesOf(int cell, CellFaces<D>& faces,
                                   std::vector<Vector<D>>& corners) const {
  for (const int vertex : faces.of(cell).vertices()) {
    if (isInSolid(faces.placeOf(vertex), cell)) {
      corners.push_back(faces.placeOf(vertex));
    }
  }
}

template <int D>
FaceIntegrals<D> SolidFinder<D>::integrateFaces(const FaceOptions& options,
                                                const Execution& execution) {
  const FaceIntegrals<D> inBox =
      filled_.density->integrateFaces(diagram_, {false, options.keepsMoments}, execution);
  std::vector<int> cellOf(diagram_.generatorCount());
  for (int cell = 0; cell < diagram_.cellCount(); ++cell) {
    if (diagram_.generatorOf(cell) >= 0) {
      cellOf[diagram_.generatorOf(cell)] = cell;
    }
  }
  FaceIntegrals<D> kept;
  std::vector<int> cutOnes;
  for (int k = 0; k < count(inBox.faces); ++k) {
    const Interface<D>& face = inBox.faces[k];
    if (moments_.cells[face.generator].volume > 0 && moments_.cells[face.neighbour].volume > 0) {
      if (isCut(cellOf[face.generator]) && isCut(cellOf[face.neighbour])) {
        cutOnes.push_back(count(kept.faces));
      }
      kept.faces.push_back(face);
      kept.masses.push_back(inBox.masses[k]);
      if (options.keepsMoments) {
        kept.moments.push_back(inBox.moments[k]);
      }
    }
  }

  // The faces of a cell follow each other.
  std::vector<CutCell<D>> cutters = cuttersFor(execution);
  std::vector<int> cutterAt(cutters.size(), -1);
  const Regions<D> caps{count(cutOnes), [&](int worker, int k, Region<D>& region) {
                          const Interface<D>& face = kept.faces[cutOnes[k]];
                          const int cell = cellOf[face.generator];
                          if (std::exchange(cutterAt[worker], cell) != cell) {
                            cutters[worker].of(cell, cut_.piecesOf(cell), wholes_[cell]);
                          }
                          region.about = diagram_.positionOf(cell);
                          cutters[worker].forEachFacetTowards(
                              face.site,
                              [&](const Facet<D>& facet) { region.facets.push_back(facet); });
                        }};
  const std::vector<FaceMoments<D>> shapes = caps.measured(
      [](int /*worker*/, const Region<D>& region) { return shapeAlong(region); }, execution);
  const bool needsMasses = !filled_.density->isOne() && !filled_.holdsAllMass;
  const std::vector<FaceMoments<D>> masses =
      needsMasses ? filled_.density->integrateAlong(caps, execution) : shapes;
  for (int k = 0; k < count(cutOnes); ++k) {
    Interface<D>& face = kept.faces[cutOnes[k]];
    const double whole = std::exchange(face.area, shapes[k](D, D));
    face.centre =
        face.area > 0 ? Vector<D>(shapes[k].col(D).template head<D>() / face.area) : face.centre;
    this->linkAcrossGaps(face, whole);
    if (!filled_.holdsAllMass) {
      kept.set(cutOnes[k], masses[k]);
    }
  }
  return kept;
}

/// A region's rim fills the rest of the solid. That costs too much with a density, or for the many
/// regions of a plane.
template <int D>
std::vector<RestlessRegion<D>> SolidFinder<D>::restlessRegions(const Unrest& unrestOf,
                                                               const Execution& execution) const {
  return D == 3 && filled_.density->isOne() && !diagram_.domain().isPeriodic()
             ? findRestlessRegions(diagram_, unrestOf, execution)
             : std::vector<RestlessRegion<D>>();
}

template class SolidFinder<2>;
template class SolidFinder<3>;

} // namespace powercells
