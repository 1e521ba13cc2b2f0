#include "diagram/DualMesh.h"

#include <algorithm>

namespace powercells {

/// A simplex is missed only if its vertex is beyond these walls, and so is flat to nine digits.
template <int D>
Domain<D> withDistantWalls(const Domain<D>& domain, const Generators<D>& generators,
                           const Ranks& owners) {
  Box<D> bounds = domain.bounds();
  for (const Generator<D>& generator : generators) {
    bounds.extend(generator.position);
  }
  const double distance = 1e9 * owners.largestOf(bounds.sizes().maxCoeff());
  if (const Tile<D>& tile = domain.tile(); tile.isTilted() && domain.isPeriodic()) {
    // The other edges go straight across the periods, or cells would reach along those as far. They
    // are shorter, since the periodic coordinates are rounded to the size of the whole.
    typename Tile<D>::Edges edges = tile.edges();
    Vector<D> corner = tile.corner();
    for (int axis = 0; axis < D; ++axis) {
      if (!domain.periodic()[axis]) {
        edges.col(axis) = 1e-3 * distance * tile.across(edges.col(axis)).normalized();
        corner -= edges.col(axis) / 2;
      }
    }
    return Domain<D>(Tile<D>(corner, edges, domain.periodic()));
  }
  bounds = domain.bounds();
  for (int axis = 0; axis < D; ++axis) {
    bounds.min()[axis] -= domain.periodic()[axis] ? 0 : distance;
    bounds.max()[axis] += domain.periodic()[axis] ? 0 : distance;
  }
  return Domain<D>(bounds, domain.periodic());
}

template <int D>
std::vector<std::array<int, D + 1>>
simplicesLedBy(Ranks::Share cells, const PowerDiagram<D>& diagram, const Execution& execution) {
  const Sites<D>& sites = diagram.sites();
  const auto isWall = [&](int site) { return sites.isWall(site); };
  const auto byRank = [&](int a, int b) { return sites.rank(a) < sites.rank(b); };
  std::vector<std::array<int, D + 1>> simplices;
  int visited = 0;
  for (const Simplex<D>& simplex : diagram.triangulation().simplices()) {
    if (++visited % (1 << 16) == 0) {
      execution.checkpoint();
    }
    const std::array<int, D + 1>& corners = simplex.sites;
    if (!simplex.isRemoved() && std::none_of(corners.begin(), corners.end(), isWall) &&
        cells.has(*std::min_element(corners.begin(), corners.end(), byRank) - diagram.siteOf(0))) {
      simplices.push_back(corners);
    }
  }
  return simplices;
}

template <int D>
DualMesh<D> dualMeshOf(const Domain<D>& domain, const Generators<D>& generators,
                       const Execution& execution) {
  PowerDiagram<D> diagram(withDistantWalls(domain, generators));
  diagram.build(generators, execution);
  const Sites<D>& sites = diagram.sites();
  std::vector<int> pointOf(sites.size(), -1);
  DualMesh<D> mesh{
      std::vector<Placement<D>>(generators.size()),
      simplicesLedBy(execution.ranks().shareOf(diagram.cellCount()), diagram, execution)};
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    const int i = pointOf[diagram.siteOf(cell)] = diagram.generatorOf(cell);
    // Other walls may wrap a generator into another period.
    const Vector<D> step = diagram.positionOf(cell) - generators[i].position;
    mesh.points[i] = {i, generators[i].position + (step - domain.shortest(step))};
  }
  for (std::array<int, D + 1>& corners : mesh.simplices) {
    for (int& corner : corners) {
      if (pointOf[corner] < 0) {
        pointOf[corner] = count(mesh.points);
        mesh.points.push_back(
            {diagram.generatorOf(diagram.copyAt(corner).cell), sites.point(corner).position});
      }
      corner = pointOf[corner];
    }
  }
  return mesh;
}

POWERCELLS_INSTANTIATE(withDistantWalls);
POWERCELLS_INSTANTIATE(simplicesLedBy);
POWERCELLS_INSTANTIATE(dualMeshOf);

} // namespace powercells
