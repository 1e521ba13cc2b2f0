#include "medium/convex/ConvexTessellation.h"

#include "diagram/CellShape.h"
#include "medium/convex/ConvexSimplices.h"
#include "support/Compiler.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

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

} // namespace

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
    CellMesh<D> mesh = meshAndIntegrate(density, diagram, keepsFaces, state.moments, execution);

    const Ranks::Share share = execution.ranks().shareOf(diagram.cellCount());
    std::vector<double> neighbourCounts = largeVector<double>(state.size());
    std::vector<char> isOwn(state.size());
    execution.forEach(share.size(), 1 << 15, [&](int k) {
      isOwn[diagram.generatorOf(share.begin + k)] =
          static_cast<char>(!diagram.isEmpty(share.begin + k));
    });
    execution.forEach(state.size(), 1 << 15, [&](int i) {
      if (isOwn[i] != 0) {
        const bool isSolid = state.cell(i).volume > 0 && mesh.cellOf(i).isSolid();
        neighbourCounts[i] = isSolid ? mesh.cellOf(i).neighbourCount : tooThin;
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

template Tessellation<2> tessellateIn(const Domain<2>&, const Density<2>&, State<2>,
                                      const TessellationOptions&, const Execution&);
template Tessellation<3> tessellateIn(const Domain<3>&, const Density<3>&, State<3>,
                                      const TessellationOptions&, const Execution&);
template Tessellation<2>
tessellateWith(const std::function<const PowerDiagram<2>&(const State<2>&)>&, const Density<2>&,
               State<2>, const TessellationOptions&, const Execution&);
template Tessellation<3>
tessellateWith(const std::function<const PowerDiagram<3>&(const State<3>&)>&, const Density<3>&,
               State<3>, const TessellationOptions&, const Execution&);

} // namespace powercells
