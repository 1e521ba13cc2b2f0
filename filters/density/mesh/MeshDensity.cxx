#include "density/mesh/MeshDensity.h"

#include "density/Rejection.h"
#include "density/UniformDensity.h"
#include "diagram/CellShape.h"
#include "geometry/MeshFingerprint.h"

namespace powercells {

template <int D>
MeshDensity<D>::MeshDensity(DensityMesh<D> mesh, const Domain<D>& domain,
                            const std::vector<Wall<D>>& limits, const Execution& execution)
    : Density<D>(domain), indexed_(std::move(mesh), execution), limits_(limits),
      filled_(limits.empty() ? domain.withoutPeriodicity()
                             : domain.cutBy(limits, execution).value()) {
  if (domain.isPeriodic()) {
    limits_ = filled_.walls();
  }
  const std::vector<int> near =
      execution.itemsWhere(indexed_.mesh.size(), 1 << 14, [&](int simplex) {
        return indexed_.mesh.boundsOf(simplex).intersects(filled_.bounds());
      });
  sampler_.emplace(indexed_.mesh, near, execution.ranks());
  std::vector<Wall<D>> walls = filled_.walls();
  for (Wall<D>& wall : walls) {
    wall.offset -= wall.normal.dot(filled_.bounds().center());
  }
  const double mass =
      execution.ranks().sumOf(integratorsFor(execution)[0].within(walls, filled_.bounds()).mass);
  levels_ = withMass(sampler_->levels(), mass);
}

template <int D>
std::vector<MeshIntegrator<D>> MeshDensity<D>::integratorsFor(const Execution& execution) const {
  return std::vector<MeshIntegrator<D>>(execution.threads(),
                                        {indexed_, limits_, this->domain().resolution()});
}

template <int D>
Moments<D> MeshDensity<D>::overCell(const CellFaces<D>& faces,
                                    MeshIntegrator<D>& integrator) const {
  const Box<D> bounds = faces.bounds();
  std::vector<Wall<D>> walls;
  for (const Face& face : faces) {
    const Vector<D> normal = faces.normalOf(face);
    walls.push_back({normal, normal.dot(faces.corner(face, 0) - bounds.center())});
  }
  Moments<D> sum;
  this->domain().tile().forEachCopyAt(bounds, [&](const Vector<D>& offset) {
    sum += integrator.within(walls, bounds.translated(-offset));
  });
  return sum.movedBy(faces.diagram().positionOf(faces.cell()) - bounds.center());
}

template <int D>
void MeshDensity<D>::integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                               const Execution& execution) const {
  std::vector<MeshIntegrator<D>> integrators = integratorsFor(execution);
  std::vector<CellFaces<D>> walkers(execution.threads(), CellFaces<D>(diagram));
  std::vector<Moments<D>> shapes(diagram.cellCount());
  std::vector<Moments<D>> masses(diagram.cellCount());
  execution.forEachBlock(
      diagram.cellCount(), std::clamp(diagram.cellCount() / 256, 1, 64), [&](const Block& block) {
        for (int cell = block.begin; cell < block.end; ++cell) {
          shapes[cell] = shapeOf(walkers[block.worker].of(cell));
          masses[cell] = shapes[cell].mass > 0
                             ? overCell(walkers[block.worker], integrators[block.worker])
                             : Moments<D>();
        }
      });
  sumOverRanks(masses, execution.ranks());
  moments.setSize(diagram.generatorCount());
  moments.transportNoise = 0;
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    if (const int generator = diagram.generatorOf(cell); generator >= 0) {
      moments.cells[generator] = {shapes[cell], masses[cell]};
      moments.transportNoise += 4 * epsilon * masses[cell].second;
    }
  }
}

template <int D>
FaceIntegrals<D> MeshDensity<D>::integrateFaces(const PowerDiagram<D>& diagram,
                                                const FaceOptions& options,
                                                const Execution& execution) const {
  std::vector<MeshIntegrator<D>> integrators = integratorsFor(execution);
  const Vector<D> slack = Vector<D>::Constant(2 * this->domain().resolution());
  const auto overFace = [&](int worker, const CellFaces<D>& faces, const Face& face) {
    const Box<D> bounds = faces.boundsOf(face);
    FaceMoments<D> sum = FaceMoments<D>::Zero();
    this->domain().tile().forEachCopyAt(
        {bounds.min() - slack, bounds.max() + slack}, [&](const Vector<D>& offset) {
          forEachFacetOfFace(faces, face, [&](const Facet<D>& facet) {
            sum += integrators[worker].along(relativeTo<D, D>(offset, facet), faces.normalOf(face),
                                             diagram.positionOf(faces.cell()) - offset);
          });
        });
    return sum;
  };
  FaceIntegrals<D> integrals = integrateOverFaces<D>(diagram, options, overFace, execution);
  execution.ranks().sum(integrals.masses);
  sumOverRanks<D>(integrals.moments, execution.ranks());
  return integrals;
}

/// A region is the sum of the cones from one of its corners to its facets.
template <int D>
std::vector<Moments<D>> MeshDensity<D>::integrateInside(const Regions<D>& regions,
                                                        const Execution& execution) const {
  std::vector<MeshIntegrator<D>> integrators = integratorsFor(execution);
  const auto measure = [&](int worker, const Region<D>& region) {
    Moments<D> sum;
    for (const Facet<D>& facet : region.facets) {
      Corners<D, D + 1> cone{region.facets[0][0]};
      std::copy(facet.begin(), facet.end(), cone.begin() + 1);
      Box<D> bounds;
      for (const Vector<D>& corner : cone) {
        bounds.extend(corner);
      }
      const double volume = measureOf<D, D + 1>(cone);
      if (std::abs(volume) > epsilon * bounds.volume()) {
        const auto walls = wallsOf<D>(relativeTo<D, D + 1>(bounds.center(), cone));
        sum += integrators[worker]
                   .within({walls.begin(), walls.end()}, bounds)
                   .movedBy(region.about - bounds.center()) *
               (volume > 0 ? 1 : -1);
      }
    }
    return sum;
  };
  std::vector<Moments<D>> moments = regions.measured(measure, execution);
  sumOverRanks(moments, execution.ranks());
  return moments;
}

template <int D>
std::vector<FaceMoments<D>> MeshDensity<D>::integrateAlong(const Regions<D>& regions,
                                                           const Execution& execution) const {
  std::vector<MeshIntegrator<D>> integrators = integratorsFor(execution);
  const auto measure = [&](int worker, const Region<D>& region) {
    const Vector<D> normal = region.areaVector();
    return sumAlong(region, [&](const Facet<D>& facet) {
      return integrators[worker].along(facet, normal, region.about);
    });
  };
  std::vector<FaceMoments<D>> moments = regions.measured(measure, execution);
  sumOverRanks<D>(moments, execution.ranks());
  return moments;
}

template <int D>
std::vector<Vector<D>> MeshDensity<D>::sample(int pointCount, double exponent, const Random& random,
                                              const Execution& execution) const {
  return sampleWhere<D>(
      pointCount,
      [&](int number, const Random& own) {
        return sampler_->sample(number, exponent, own, execution);
      },
      [&](const Vector<D>& point) { return filled_.contains(point); },
      [&](int number, const Random& own) {
        return UniformDensity<D>(filled_).sample(number, 0, own, execution);
      },
      random, execution);
}

template <int D>
void MeshDensity<D>::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  const DensityMesh<D>& mesh = indexed_.mesh;
  addMeshTo<D, D + 1>(fingerprint, mesh, &mesh.values, execution);
  fingerprint.addEach(
      count(mesh.bricks),
      [&](Fingerprint& item, int k) {
        for (const double value : mesh.bricks[k].values) {
          item.add(value);
        }
      },
      execution);
}

template class MeshDensity<2>;
template class MeshDensity<3>;

} // namespace powercells
