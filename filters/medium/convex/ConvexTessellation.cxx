#include "medium/convex/ConvexTessellation.h"

#include "diagram/CellMesh.h"
#include "diagram/CellNeighbours.h"
#include "diagram/CellShape.h"
#include "diagram/Welding.h"
#include "shape/meshing/PieceMesh.h"
#include "support/Compiler.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

/// Where an edge lies in a wall but for rounding, the wall cuts it anywhere. Such a point in the
/// middle of a straight edge is left out, or its simplices would be flat.
template <int D>
void findTrueCorners(const Loops::Loop& loop, const std::vector<Vector<D>>& points,
                     double resolution, std::vector<int>& corners) {
  corners.clear();
  for (int k = 0; k < loop.size(); ++k) {
    const Vector<D> back = points[loop.round(k + loop.size() - 1)] - points[loop[k]];
    const Vector<D> ahead = points[loop.round(k + 1)] - points[loop[k]];
    const Vector<D> along = (ahead - back).normalized();
    // Edges that are hardly longer than the resolution have no sure direction.
    if ((ahead - ahead.dot(along) * along).norm() > resolution ||
        std::min(back.norm(), ahead.norm()) < 30 * resolution) {
      corners.push_back(loop[k]);
    }
  }
}

/// Each face is a fan from a corner that both its cells choose, on whichever processes or in
/// whichever periods they are.
void addTetrahedraOf(const CellMesh<3>::Cell& cell, int generator, double resolution,
                     PieceMesh<3>& pieces) {
  const Vector<3> first = pieces.points[cell.points()[0]];
  Vector<3> sum = Vector<3>::Zero();
  for (int k = 0; k < cell.pointCount; ++k) {
    sum += pieces.points[cell.points()[k]] - first;
  }
  const int apex = count(pieces.points);
  pieces.points.emplace_back(first + sum / cell.pointCount);
  // No edge of a lattice is level along this direction, so rounding does not sway the choice.
  const Vector<3> up(0.7548776662466927, 0.5698402909980532, 0.3247179572447460);
  const auto isLower = [&](int a, int b) {
    return up.dot(pieces.points[a] - pieces.points[b]) < 0;
  };
  std::vector<int> corners;
  for (const int* face = cell.faces; face < cell.points(); face += *face + 1) {
    findTrueCorners<3>({face + 1, *face}, pieces.points, resolution, corners);
    const Loops::Loop loop{corners.data(), count(corners)};
    const auto start =
        static_cast<int>(std::min_element(loop.begin(), loop.end(), isLower) - loop.begin());
    for (int k = 2; k < loop.size(); ++k) {
      pieces.add(std::array{apex, loop[start], loop.round(start + k - 1), loop.round(start + k)},
                 generator);
    }
  }
}

/// Triangles or tetrahedra that fill the cells of these generators, and meet face to face.
template <int D>
PieceMesh<D> simplicesOfConvexCells(const CellMesh<D>& mesh, const std::vector<int>& generators,
                                    double resolution, const Execution& execution) {
  PieceMesh<D> pieces;
  pieces.kind = D == 2 ? PieceMesh<D>::Kind::Triangles : PieceMesh<D>::Kind::Tetrahedra;
  pieces.points.assign(mesh.points().begin(), mesh.points().end());
  for (const int generator : generators) {
    execution.checkpoint();
    const auto& cell = mesh.cellOf(generator);
    if constexpr (D == 3) {
      addTetrahedraOf(cell, generator, resolution, pieces);
    } else {
      std::vector<int> corners;
      findTrueCorners<2>({cell.points(), cell.pointCount}, pieces.points, resolution, corners);
      for (int k = 2; k < count(corners); ++k) {
        pieces.add(std::array{corners[0], corners[k - 1], corners[k]}, generator);
      }
    }
  }
  return pieces;
}

/// In 2D both walk round each cell, so one walk serves them.
template <int D>
CellMesh<D> meshAndIntegrate(const Density<D>& density, const PowerDiagram<D>& diagram,
                             bool keepsNeighbours, DiagramMoments<D>& moments,
                             const Execution& execution) {
  if (D == 3 || !density.isOne() || execution.ranks().size() > 1) {
    density.integrate(diagram, moments, execution);
    return {diagram, execution, {keepsNeighbours, {}}};
  }
  moments.setSize(diagram.generatorCount());
  const auto measure = [&](const CellFaces<D>& faces) {
    const int ahead = std::min(faces.cell() + 4, diagram.cellCount() - 1);
    prefetch(&moments.cells[diagram.generatorOf(ahead)].volume);
    prefetch(&moments.cells[diagram.generatorOf(ahead)].transport);
    const Moments<D> shape = shapeOf(faces);
    moments.cells[diagram.generatorOf(faces.cell())] = {shape, shape};
  };
  return {diagram, execution, {keepsNeighbours, measure}};
}

} // namespace

template <int D>
std::vector<Placement<D>> placementsOf(const PowerDiagram<D>& diagram, const State<D>& state) {
  std::vector<std::pair<Rank, int>> ranked;
  for (int site = diagram.siteOf(0); site < diagram.sites().size(); ++site) {
    ranked.emplace_back(diagram.sites().rank(site), site);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Placement<D>> placements;
  for (const auto& [rank, site] : ranked) {
    if (const int i = diagram.generatorOf(diagram.copyAt(site).cell); state.cell(i).volume > 0) {
      placements.push_back({i, diagram.sites().point(site).position});
    }
  }
  return placements;
}

template <int D>
Tessellation<D> tessellateIn(const Domain<D>& domain, const Density<D>& density, State<D> state,
                             const TessellationOptions& options, const Execution& execution) {
  PowerDiagram<D> diagram(domain);
  const auto build = [&](const State<D>& now) -> const PowerDiagram<D>& {
    diagram.build(now.generators, execution);
    return diagram;
  };
  return tessellateWith<D>(build, density, std::move(state), options, execution);
}

template <int D>
Tessellation<D> tessellateWith(const std::function<const PowerDiagram<D>&(const State<D>&)>& build,
                               const Density<D>& density, State<D> state,
                               const TessellationOptions& options, const Execution& shared) {
  constexpr double tooThin = -1;
  const bool keepsFaces = options.type == OutputType::Faces;
  const Ranks& owners = shared.owners();
  const Execution execution = owners.size() > 1 ? shared.alone() : shared;
  while (true) {
    const PowerDiagram<D>& diagram = build(state);
    // Only the mesh tells which faces ties leave without area.
    const bool needsMesh = options.type != OutputType::None || hasTiedVertices(diagram, execution);
    CellMesh<D> mesh;
    std::vector<int> counts;
    if (needsMesh) {
      mesh = meshAndIntegrate(density, diagram, keepsFaces, state.moments, execution);
    } else {
      density.integrate(diagram, state.moments, execution);
      counts = countNeighbours(diagram, execution);
    }

    const Ranks::Share share = execution.ranks().shareOf(diagram.cellCount());
    std::vector<double> neighbourCounts = largeVector<double>(state.size());
    std::vector<char> isOwn(state.size());
    execution.forEach(share.size(), 1 << 15, [&](int k) {
      const int cell = share.begin + k;
      const int i = diagram.generatorOf(cell);
      isOwn[i] = static_cast<char>(!diagram.isEmpty(cell));
      neighbourCounts[i] = needsMesh || isOwn[i] == 0 ? 0 : counts[cell];
    });
    execution.forEach(state.size(), 1 << 15, [&](int i) {
      if (isOwn[i] != 0 &&
          !(state.cell(i).volume > 0 && (!needsMesh || mesh.cellOf(i).isSolid()))) {
        neighbourCounts[i] = tooThin;
      } else if (isOwn[i] != 0 && needsMesh) {
        neighbourCounts[i] = mesh.cellOf(i).neighbourCount;
      }
    });
    execution.ranks().sum(neighbourCounts);
    std::vector<int> kept = state.indicesWithVolume(execution);
    const auto dropFromKept = [&](const auto& isDropped) {
      kept.erase(std::remove_if(kept.begin(), kept.end(), isDropped), kept.end());
    };
    if (!owners.isTrueOnAny(std::count(neighbourCounts.begin(), neighbourCounts.end(), tooThin) >
                            0)) {
      dropFromKept([&](int i) { return isOwn[i] == 0; });
      auto faces = keepsFaces ? density.integrateFaces(diagram, {true, false}, execution)
                              : FaceIntegrals<D>();
      auto placements =
          options.keepsPlacements ? placementsOf(diagram, state) : std::vector<Placement<D>>();
      auto pieces = options.type == OutputType::Simplices
                        ? std::optional(simplicesOfConvexCells(
                              mesh, kept, diagram.domain().resolution(), execution))
                        : std::nullopt;
      return {std::move(state), std::move(mesh),       std::move(kept),  std::move(neighbourCounts),
              std::move(faces), std::move(placements), std::move(pieces)};
    }
    dropFromKept([&](int i) { return neighbourCounts[i] == tooThin; });
    if (!owners.isTrueOnAny(!kept.empty())) {
      throw InputError("Every cell is thinner than the rounding of its coordinates. Use a thicker "
                       "domain, or move it nearer to the origin.");
    }
    state.keep(kept);
  }
}

POWERCELLS_INSTANTIATE(placementsOf);
POWERCELLS_INSTANTIATE(tessellateIn);
POWERCELLS_INSTANTIATE(tessellateWith);

} // namespace powercells
