#include "medium/shaped/SolidMedium.h"

#include "density/Rejection.h"
#include "density/points/PointDensity.h"
#include "diagram/Labeller.h"
#include "geometry/Clipping.h"
#include "geometry/MeshFingerprint.h"
#include "geometry/ThinShapes.h"
#include "lifting/predicates/Simplex.h"
#include "medium/Integrand.h"
#include "shape/meshing/SolidFaces.h"
#include "shape/meshing/SolidPieces.h"
#include "shape/meshing/SolidTetrahedra.h"

namespace powercells {
namespace {

template <int D>
void addFacetsOfPiece(const PieceMesh<D>& pieces, int piece, std::vector<Facet<D>>& facets) {
  if constexpr (D == 2) {
    const Loops::Loop loop = pieces.loops[piece];
    for (int k = 0; k < loop.size(); ++k) {
      facets.push_back({pieces.points[loop[k]], pieces.points[loop.round(k + 1)]});
    }
  } else {
    for (int loop = pieces.firstLoopOf(piece); loop < pieces.loopEnds[piece]; ++loop) {
      pieces.template forEachSimplexOf<D>(loop,
                                          [&](const Facet<D>& facet) { facets.push_back(facet); });
    }
  }
}

template <int D>
Moments<D> shapeOfPiece(const Region<D>& region) {
  Moments<D> shape = shapeInside(region);
  if constexpr (D == 3) {
    return accurateShapeInside(region.facets, region.about, shape.mass).value_or(shape);
  }
  return shape;
}

/// Each point of a cell goes to the piece that it is in, or nearest to. Rays alone would lose those
/// on a boundary. The owners of the pieces rise.
template <int D>
std::vector<Moments<D>> pointsInPieces(const PointMasses<D>& points, const Regions<D>& pieces,
                                       const std::vector<int>& owners,
                                       const Generators<D>& generators,
                                       const Execution& execution) {
  if (owners.empty()) {
    return {};
  }
  Generators<3> padded;
  for (const auto& [position, weight] : generators) {
    padded.push_back({inSpace(position), weight});
  }
  std::vector<Label> indices(generators.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::vector<Vector<3>> places;
  for (const Lump<D>& point : points.points()) {
    places.push_back(inSpace(point.centre));
  }
  std::vector<Label> labels(places.size());
  Labeller(padded, indices, Eigen::Matrix3d::Zero()).label(places, labels.data(), execution);

  const auto boundaries = pieces.measured(
      [](int /*worker*/, const Region<D>& region) { return std::optional(boundaryOf(region)); },
      execution);
  std::vector<int> chosen(places.size(), -1);
  execution.forEach(count(places), 1 << 10, [&](int k) {
    const Vector<D>& place = points.points()[k].centre;
    const auto [first, last] = std::equal_range(owners.begin(), owners.end(), labels[k]);
    double least = infinity;
    for (auto piece = first - owners.begin(); piece < last - owners.begin() && least > 0; ++piece) {
      const FacetTree<D>& boundary = *boundaries[piece];
      const double gap = boundary.castRay(place, 0).count % 2 == 1
                             ? 0
                             : (boundary.nearestTo(place).point - place).norm();
      chosen[k] = gap < least ? static_cast<int>(piece) : chosen[k];
      least = std::min(least, gap);
    }
  });
  std::vector<Moments<D>> moments(owners.size());
  for (int k = 0; k < count(chosen); ++k) {
    if (chosen[k] >= 0) {
      moments[chosen[k]] += points.points()[k].about(generators[labels[k]].position);
    }
  }
  return moments;
}

} // namespace

template <int D>
SolidMedium<D>::SolidMedium(FilledSolid<D> filled, const Execution& execution)
    : filled_(std::move(filled)) {
  if (filled_.density->isOne()) {
    levels_ = {{1, filled_.solid.volume()}};
  } else {
    levels_ = filled_.holdsAllMass ? filled_.density->levels() : levelsInside(execution);
  }
}

/// The mass is exact. How it is spread is seen at some points, which is close enough to choose λ.
template <int D>
std::vector<DensityLevel> SolidMedium<D>::levelsInside(const Execution& execution) const {
  constexpr double exponent = 0.4;
  const Density<D>& density = *filled_.density;
  const Facets<D>& boundary = filled_.solid.boundary();
  const auto fillWhole = [&](int /*worker*/, int /*index*/, Region<D>& region) {
    region.about = filled_.solid.bounds().center();
    for (const int facet : filled_.solid.tree().boxes().order()) {
      region.facets.push_back(boundary.cornersOf(facet));
    }
  };
  const double mass =
      density.levels().empty() ? 0 : density.integrateInside({1, fillWhole}, execution)[0].mass;
  if (!(mass > 0)) {
    return {};
  }
  const std::vector<Vector<D>> places = sample(4096, exponent, Random(0), execution);
  const double side =
      std::max(1e-6 * domain().bounds().sizes().minCoeff(), 1e3 * domain().resolution());
  const auto fillSpeck = [&](int /*worker*/, int k, Region<D>& region) {
    region.about = places[k];
    for (const auto& corners : facetCorners<D>) {
      std::transform(corners.begin(), corners.end(), region.facets.emplace_back().begin(),
                     [&](int corner) -> Vector<D> {
                       return corner == 0 ? places[k]
                                          : places[k] + side * Vector<D>::Unit(corner - 1);
                     });
    }
  };
  std::vector<DensityLevel> levels;
  for (const Moments<D>& speck : density.integrateInside({count(places), fillSpeck}, execution)) {
    if (const double value = speck.mass / std::pow(side, D) * (D == 2 ? 2 : 6); value > 0) {
      levels.push_back({value, std::pow(value, -exponent)});
    }
  }
  return withMass(levels.empty() ? density.levels() : levels, mass);
}

template <int D>
MediumTraits SolidMedium<D>::traits() const {
  MediumTraits traits;
  traits.isDistributed = !filled_.density->isOne();
  traits.hasHessian = contents().points == nullptr;
  traits.isDearToMeasure = D == 3 && filled_.density->isOne();
  return traits;
}

template <int D>
std::vector<Vector<D>> SolidMedium<D>::sample(int pointCount, double exponent, const Random& random,
                                              const Execution& execution) const {
  const auto evenly = [&](int number, const Random& own) {
    return filled_.solid.sample(number, own, execution);
  };
  const auto byDensity = [&](int number, const Random& own) {
    return filled_.density->sample(number, exponent, own, execution);
  };
  if (filled_.density->isOne() || filled_.holdsAllMass) {
    return filled_.holdsAllMass ? byDensity(pointCount, random) : evenly(pointCount, random);
  }
  return sampleWhere<D>(
      pointCount, byDensity, [&](const Vector<D>& point) { return filled_.solid.contains(point); },
      evenly, random, execution);
}

template <int D>
State<D> SolidMedium<D>::measuredWith(Integrand<D> integrand, State<D> state,
                                      const Execution& execution) const {
  const FilledSolid<D> other{filled_.solid, std::move(integrand.inVolume), false, false};
  SolidFinder<D>(other).measure(state, execution);
  return state;
}

template <int D>
void SolidMedium<D>::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  fingerprint.add(filled_.confinesGenerators, filled_.holdsAllMass);
  addMeshTo<D, D>(fingerprint, filled_.solid.boundary(), nullptr, execution);
  filled_.density->addTo(fingerprint, execution);
}

template <int D>
void SolidMedium<D>::measureFaces(PieceMesh<D>& faces, const Execution& execution) const {
  const Regions<D> regions{faces.size(), [&](int /*worker*/, int face, Region<D>& region) {
                             region.about = faces.points[faces.loops[face][0]];
                             faces.template forEachSimplexOf<D>(face, [&](const Facet<D>& facet) {
                               region.facets.push_back(facet);
                             });
                           }};
  faces.areas = regions.measured(
      [](int /*worker*/, const Region<D>& region) { return region.areaVector().norm(); },
      execution);
  for (const FaceMoments<D>& moments : filled_.density->integrateAlong(regions, execution)) {
    faces.masses.push_back(std::max(moments(D, D), 0.0));
  }
}

template <int D>
void SolidMedium<D>::measurePieces(PieceMesh<D>& pieces, const State<D>& state,
                                   const Execution& execution) const {
  const std::vector<int>& owners = pieces.generators;
  std::vector<int> parts;
  for (int piece = 0; piece < pieces.size(); ++piece) {
    pieces.moments.push_back(state.cell(owners[piece]));
    if ((piece > 0 && owners[piece - 1] == owners[piece]) ||
        (piece + 1 < pieces.size() && owners[piece + 1] == owners[piece])) {
      parts.push_back(piece);
    }
  }
  const Regions<D> regions{count(parts), [&](int /*worker*/, int k, Region<D>& region) {
                             region.about = state.generators[owners[parts[k]]].position;
                             addFacetsOfPiece(pieces, parts[k], region.facets);
                           }};
  const std::vector<Moments<D>> shapes = regions.measured(
      [](int /*worker*/, const Region<D>& region) { return shapeOfPiece(region); }, execution);
  std::vector<int> ownersOfParts = owners;
  keepOnly(ownersOfParts, parts);
  const PointMasses<D>* points = contents().points;
  const std::vector<Moments<D>> masses =
      points != nullptr
          ? pointsInPieces(*points, regions, ownersOfParts, state.generators, execution)
      : filled_.density->isOne() ? shapes
                                 : filled_.density->integrateInside(regions, execution);
  for (int k = 0; k < count(parts); ++k) {
    pieces.moments[parts[k]] = {shapes[k], masses[k]};
  }
}

template <int D>
typename SolidMedium<D>::Meshes
SolidMedium<D>::meshesOf(const State<D>& state, const PowerDiagram<D>& diagram, OutputType type,
                         const Execution& execution) const {
  PieceMesh<D> faces = facesWithin(filled_.solid, diagram, execution);
  Meshes meshes(faces, state.size());
  if (type == OutputType::Faces) {
    measureFaces(faces, execution);
    meshes.output = std::move(faces);
  } else if (type == OutputType::Simplices) {
    if constexpr (D == 2) {
      meshes.output = simplicesOf(std::move(faces), state.size(), domain().resolution(), execution);
    } else {
      meshes.output = tetrahedraWithin(filled_.solid, diagram, std::move(faces), execution);
    }
  } else if (type == OutputType::Cells) {
    meshes.output = cellsOf(std::move(faces), state.size(), domain().resolution(), execution);
    measurePieces(*meshes.output, state, execution);
  }
  return meshes;
}

template class SolidMedium<2>;
template class SolidMedium<3>;

} // namespace powercells
