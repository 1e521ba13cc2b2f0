#include "diagram/Revival.h"

#include "diagram/CellFaces.h"

#include <algorithm>

namespace powercells {
namespace {

/// A vertex of the diagram, and by how much a hidden generator's power there exceeds the least.
struct Opening {
  double excess = infinity;
  int simplex = -1;
  /// From the hidden generator to the nearest of the vertex's own.
  double distance = infinity;
};

/// The excess is convex, so a walk from cell to cell that lowers it ends where it is least.
template <int D>
Opening bestOpening(const Generator<D>& hidden, int firstCell, CellFaces<D>& faces) {
  const PowerDiagram<D>& diagram = faces.diagram();
  const Domain<D>& domain = diagram.domain();
  const Vector<D> position = domain.wrap(hidden.position);
  Opening best;
  for (std::vector<int> cells{firstCell}; !cells.empty();) {
    const int cell = cells.back();
    cells.pop_back();
    const Generator<D>& owner = diagram.sites().point(diagram.siteOf(cell));
    const int former = best.simplex;
    for (const Face& face : faces.of(cell)) {
      for (int k = 0; k < face.size; ++k) {
        const Vector<D> vertex = faces.corner(face, k);
        const double excess = domain.shortest(vertex - position).squaredNorm() - hidden.weight -
                              ((vertex - owner.position).squaredNorm() - owner.weight);
        if (excess < best.excess) {
          best = {excess, face.vertices[k]};
        }
      }
    }
    if (best.simplex == former) {
      continue;
    }
    cells.clear();
    for (const int site : diagram.triangulation().simplices()[best.simplex].sites) {
      if (!diagram.sites().isWall(site)) {
        cells.push_back(diagram.copyAt(site).cell);
      }
    }
  }
  for (const int site : diagram.triangulation().simplices()[best.simplex].sites) {
    if (!diagram.sites().isWall(site)) {
      best.distance = std::min(
          best.distance, domain.shortest(diagram.sites().point(site).position - position).norm());
    }
  }
  return best;
}

} // namespace

template <int D>
void revive(const std::vector<Hidden>& hidden, const PowerDiagram<D>& diagram,
            Generators<D>& generators, const Execution& execution) {
  // Cells are in spatial order, so the last that is present is a good place to start.
  std::vector<int> startOf(generators.size());
  int present = 0;
  while (diagram.isEmpty(present)) {
    ++present;
  }
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    present = diagram.isEmpty(cell) ? present : cell;
    if (const int i = diagram.generatorOf(cell); i >= 0) {
      startOf[i] = present;
    }
  }
  std::vector<CellFaces<D>> faces(execution.threads(), CellFaces<D>(diagram));
  execution.forEachBlock(count(hidden), 32, [&](const Block& block) {
    for (int k = block.begin; k < block.end; ++k) {
      Generator<D>& generator = generators[hidden[k].generator];
      const Opening opening =
          bestOpening(generator, startOf[hidden[k].generator], faces[block.worker]);
      // That puts its faces about 0.3 of its size from the vertex.
      generator.weight += opening.excess + 0.6 * opening.distance * hidden[k].size;
    }
  });
}

/// These weights give the Voronoi diagram of the generators moved and shrunk into the domain.
template <int D>
Eigen::VectorXd weightsThatHideNone(const Domain<D>& domain, const Generators<D>& generators) {
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(count(generators));
  const auto isInside = [&](const Generator<D>& generator) {
    return domain.contains(domain.wrap(generator.position));
  };
  if (std::all_of(generators.begin(), generators.end(), isInside)) {
    return weights;
  }
  Box<D> bounds;
  for (const Generator<D>& generator : generators) {
    bounds.extend(generator.position);
  }
  const auto spokeTo = [&](const Generator<D>& generator) {
    return domain.tile().across(generator.position - bounds.center());
  };
  const Vector<D> centre = domain.centre();
  double scale = 1;
  for (const Generator<D>& generator : generators) {
    for (int k = 0; k < count(domain.walls()); ++k) {
      const Wall<D>& wall = domain.walls()[k];
      if (const double reach = wall.normal.dot(spokeTo(generator));
          reach > 0 && !domain.isSeam(k)) {
        scale = std::min(scale, (wall.offset - wall.normal.dot(centre)) / reach);
      }
    }
  }
  for (int i = 0; i < count(generators); ++i) {
    const Vector<D> spoke = spokeTo(generators[i]);
    weights[i] = (1 - scale) * spoke.squaredNorm() + 2 * spoke.dot(bounds.center() - centre);
  }
  return weights;
}

POWERCELLS_INSTANTIATE(weightsThatHideNone);
POWERCELLS_INSTANTIATE(revive);

} // namespace powercells
