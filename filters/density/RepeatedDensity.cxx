#include "density/RepeatedDensity.h"

#include "diagram/CellShape.h"
#include "geometry/Clipping.h"
#include "geometry/SimplexIntegrals.h"

#include <optional>

namespace powercells {
namespace {

/// Where a facet's boundary leaves through a wall, and where it returns.
template <int D>
using WallCuts = std::array<std::optional<Vector<D>>, 2>;

/// Adds the part of a facet that is behind a wall.
template <int D>
WallCuts<D> cutFacet(const Facet<D>& facet, const Wall<D>& wall, std::vector<Facet<D>>& kept) {
  std::array<Vector<D>, D + 1> loop;
  int size = 0;
  WallCuts<D> cuts;
  clipPolygon(
      D, D == 3, [&](int k) { return wall.normal.dot(facet[k]) - wall.offset; },
      [&](int k) { loop[size++] = facet[k]; },
      [&](int k, int next, double from, double to) {
        cuts[from > 0 ? 1 : 0] = loop[size++] = crossingOf<D>(facet[k], from, facet[next], to);
      });
  for (int last = D - 1; last < size; ++last) {
    Facet<D>& part = kept.emplace_back();
    std::copy_n(&loop[last + 1 - D], D, part.begin());
    part[0] = loop[0];
  }
  return cuts;
}

/// Keeps what is behind a wall. With `isClosed`, the facets bound a solid, which gets a cap: a fan
/// of the cuts from one point of the wall, whose signs add up to the cross-section.
template <int D>
void cutFacets(std::vector<Facet<D>>& facets, const Wall<D>& wall, bool isClosed) {
  std::vector<Facet<D>> kept;
  std::optional<Vector<D>> hub;
  for (const Facet<D>& facet : facets) {
    const auto [leaving, returning] = cutFacet<D>(facet, wall, kept);
    if (isClosed && (leaving || returning)) {
      hub = hub.value_or(leaving ? *leaving : *returning);
      if constexpr (D == 2) {
        kept.push_back({leaving.value_or(*hub), returning.value_or(*hub)});
      } else {
        kept.push_back({*hub, *returning, *leaving});
      }
    }
  }
  facets.swap(kept);
}

/// The part of a cell or of a face that lies in one copy of the box.
template <int D>
struct PartInACopy {
  int item;
  Vector<D> offset;
};

/// boundsOf(worker, item) for each item tells which copies it may reach.
template <int D, typename BoundsOf>
std::vector<PartInACopy<D>> partsOf(int itemCount, const Domain<D>& domain,
                                    const BoundsOf& boundsOf, const Execution& execution) {
  constexpr int blockSize = 256;
  std::vector<std::vector<PartInACopy<D>>> parts(blockCount(itemCount, blockSize));
  execution.forEachBlock(itemCount, blockSize, [&](const Block& block) {
    for (int item = block.begin; item < block.end; ++item) {
      domain.tile().forEachCopyAt(boundsOf(block.worker, item), [&](const Vector<D>& offset) {
        parts[block.index].push_back({item, offset});
      });
    }
  });
  return joined(parts);
}

/// The seams move along their edges by `lead`, so that a face that lies in one counts just once.
template <int D>
void cutAtSeams(Region<D>& region, const Domain<D>& domain, double lead, bool isClosed) {
  for (int k = 0; k < 2 * D; ++k) {
    Wall<D> wall = domain.walls()[k];
    wall.offset += k % 2 == 0 ? -lead : lead;
    if (domain.isSeam(k)) {
      cutFacets(region.facets, wall, isClosed);
    }
  }
}

template <int D>
void addFace(const CellFaces<D>& faces, const Face& face, const Vector<D>& offset,
             Region<D>& region) {
  region.about = faces.diagram().positionOf(faces.cell()) - offset;
  forEachFacetOfFace(faces, face, [&](const Facet<D>& facet) {
    region.facets.push_back(relativeTo<D, D>(offset, facet));
  });
}

} // namespace

template <int D>
void RepeatedDensity<D>::integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                                   const Execution& execution) const {
  std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram));
  std::vector<Moments<D>> shapes(diagram.cellCount());
  const auto boundsOf = [&](int worker, int cell) {
    shapes[cell] = shapeOf(walkers[worker].of(cell));
    return walkers[worker].bounds();
  };
  const std::vector<PartInACopy<D>> parts =
      partsOf(diagram.cellCount(), this->domain(), boundsOf, execution);
  const auto fill = [&](int worker, int k, Region<D>& region) {
    region.about.setZero();
    for (const Face& face : walkers[worker].of(parts[k].item)) {
      addFace(walkers[worker], face, parts[k].offset, region);
    }
    cutAtSeams(region, this->domain(), 0, true);
  };
  const std::vector<Moments<D>> ofParts =
      inTheBox_->integrateInside({count(parts), fill}, execution);
  std::vector<Moments<D>> masses(diagram.cellCount());
  for (int k = 0; k < count(parts); ++k) {
    masses[parts[k].item] += ofParts[k];
  }
  moments.setSize(diagram.generatorCount());
  moments.transportNoise = 0;
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    if (const int generator = diagram.generatorOf(cell); generator >= 0) {
      moments.cells[generator] = {shapes[cell], masses[cell]};
    }
  }
}

template <int D>
FaceIntegrals<D> RepeatedDensity<D>::integrateFaces(const PowerDiagram<D>& diagram,
                                                    const FaceOptions& options,
                                                    const Execution& execution) const {
  FaceIntegrals<D> integrals = integrateOverFaces<D>(diagram, options, {}, execution);
  std::vector<int> cellOf(diagram.generatorCount());
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    if (const int generator = diagram.generatorOf(cell); generator >= 0) {
      cellOf[generator] = cell;
    }
  }
  std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram));
  const auto faceAt = [&](int worker, int index) -> const Face& {
    const Interface<D>& side = integrals.faces[index];
    const CellFaces<D>& faces = walkers[worker].of(cellOf[side.generator]);
    return *std::find_if(faces.begin(), faces.end(),
                         [&](const Face& face) { return face.neighbour == side.site; });
  };
  const double lead = this->domain().resolution();
  const auto boundsOf = [&](int worker, int index) {
    const Box<D> bounds = walkers[worker].boundsOf(faceAt(worker, index));
    return Box<D>(bounds.min().array() - 2 * lead, bounds.max().array() + 2 * lead);
  };
  const std::vector<PartInACopy<D>> parts =
      partsOf(count(integrals.faces), this->domain(), boundsOf, execution);
  const auto fill = [&](int worker, int k, Region<D>& region) {
    addFace(walkers[worker], faceAt(worker, parts[k].item), parts[k].offset, region);
    cutAtSeams(region, this->domain(), lead, false);
  };
  const std::vector<FaceMoments<D>> ofParts =
      inTheBox_->integrateAlong({count(parts), fill}, execution);
  std::vector<FaceMoments<D>> sums(integrals.faces.size(), FaceMoments<D>::Zero());
  for (int k = 0; k < count(parts); ++k) {
    sums[parts[k].item] += ofParts[k];
  }
  for (int face = 0; face < count(sums); ++face) {
    integrals.set(face, sums[face]);
  }
  return integrals;
}

template class RepeatedDensity<2>;
template class RepeatedDensity<3>;

} // namespace powercells
