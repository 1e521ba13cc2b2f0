#include "medium/divided/BlockTessellation.h"

#include "blocks/BlockDiagram.h"
#include "blocks/Partition.h"
#include "medium/Tessellation.h"
#include "medium/convex/ConvexTessellation.h"

namespace powercells {
namespace {

/// What the output says of a cell, for a process that shows it but has not found it.
template <int D>
struct CellRecord {
  SeedId id;
  Generator<D> generator;
  CellMoments<D> moments;
  double neighbourCount;

  static CellRecord of(const Tessellation<D>& cells, int i) {
    return {cells.state.seedIds[i], cells.state.generators[i], cells.state.cell(i),
            cells.neighbourCounts[i]};
  }

  void addTo(Tessellation<D>& cells) const {
    cells.state.seedIds.push_back(id);
    cells.state.generators.push_back(generator);
    cells.state.moments.cells.push_back(moments);
    cells.neighbourCounts.push_back(neighbourCount);
  }
};

/// The shifts that may bring some of a cell into the box.
template <int D>
ShiftRange<D> shiftsIntoTheBox(const Domain<D>& domain, const CellMesh<D>& mesh, int generator) {
  const Tile<D>& tile = domain.tile();
  const auto& cell = mesh.cellOf(generator);
  Box<D> shares;
  for (int k = 0; k < cell.pointCount; ++k) {
    shares.extend(tile.plainSharesOf(mesh.points()[cell.points()[k]]));
  }
  const Vector<D> slack = tile.sharesIn(4 * domain.resolution());
  ShiftRange<D> range;
  for (int axis = 0; axis < D; ++axis) {
    if (domain.periodic()[axis]) {
      range.lowest[axis] = static_cast<int>(std::ceil(-shares.max()[axis] - slack[axis]));
      range.highest[axis] = static_cast<int>(std::floor(1 - shares.min()[axis] + slack[axis]));
    }
  }
  return range;
}

} // namespace

template <int D>
Tessellation<D> tessellateBlock(const Domain<D>& domain, const Density<D>& density, State<D> state,
                                OutputType type, const Execution& execution) {
  BlockDiagram<D> block(domain);
  const auto build = [&](const State<D>& now) -> const PowerDiagram<D>& {
    block.build(now.generators, now.seedIds, execution);
    return block.diagram();
  };
  Tessellation<D> result = tessellateWith<D>(build, density, std::move(state), {type}, execution);
  const PowerDiagram<D>& diagram = block.diagram();
  for (int k = 0; type == OutputType::Faces && k < block.ghostCount(); ++k) {
    result.ghostIds.push_back(block.idOf(diagram.siteOf(diagram.cellCount() + k)));
  }
  return result;
}

/// The copies are the seeds of a diagram that is not periodic, with their ranks for ids.
template <int D>
Tessellation<D> piecesOfBlock(const Tessellation<D>& whole, const Density<D>& density,
                              OutputType type, const Execution& execution) {
  const PeriodicGrid<D> grid(density.domain());
  Generators<D> copies;
  std::vector<SeedId> ranks;
  std::vector<int> originals;
  for (const int i : whole.own) {
    const Generator<D>& generator = whole.state.generators[i];
    shiftsIntoTheBox(density.domain(), whole.mesh, i).forEach([&](const Shift<D>& shift) {
      if ((shift.array().abs() <= grid.largestShift().array()).all()) {
        copies.push_back(
            {grid.snapped(generator.position) + grid.translationBy(shift), generator.weight});
        ranks.push_back(grid.rankOf(whole.state.seedIds[i], shift));
        originals.push_back(i);
      }
    });
  }
  const Domain<D> box = density.domain().withoutPeriodicity();
  Route route = Partition<D>(box, copies, ranks, execution).routeFor(copies, ranks, execution);
  const auto records = route.send([&](int k) { return CellRecord<D>::of(whole, originals[k]); });
  copies = route.send([&](int k) { return copies[k]; });
  ranks = route.send([&](int k) { return ranks[k]; });

  const auto cells = std::make_shared<Tessellation<D>>();
  State<D> state;
  for (const int k : risingOrderOf(ranks)) {
    cells->placements.push_back({state.size(), copies[k].position});
    records[k].addTo(*cells);
    state.generators.push_back(copies[k]);
    state.seedIds.push_back(ranks[k]);
  }
  ranks = state.seedIds;
  Tessellation<D> pieces = tessellateBlock(box, density, std::move(state), type, execution);
  for (SeedId& id : pieces.state.seedIds) {
    id = std::lower_bound(ranks.begin(), ranks.end(), id) - ranks.begin();
  }
  for (SeedId& id : pieces.ghostIds) {
    id = grid.idOf(id);
  }
  pieces.wholeCells = cells;
  return pieces;
}

template <int D>
Dual<D> dualOfBlock(const Tessellation<D>& whole, const Domain<D>& domain,
                    const Execution& execution) {
  const Ranks& owners = execution.owners();
  Generators<D> generators = whole.state.generators;
  std::vector<SeedId> ids = whole.state.seedIds;
  keepOnly(generators, whole.own);
  keepOnly(ids, whole.own);
  BlockDiagram<D> block(withDistantWalls(domain, generators, owners), domain);
  block.build(generators, ids, execution);
  const PowerDiagram<D>& diagram = block.diagram();

  const auto cells = std::make_shared<Tessellation<D>>();
  Dual<D> dual{{{}, simplicesLedBy({0, diagram.cellCount()}, diagram, execution)}, cells};
  std::vector<int> pointOf(diagram.sites().size(), -1);
  std::fill_n(pointOf.begin() + diagram.siteOf(0), diagram.cellCount(), 0);
  for (const auto& corners : dual.mesh.simplices) {
    std::for_each(corners.begin(), corners.end(), [&](int site) { pointOf[site] = 0; });
  }
  std::vector<int> sites =
      execution.itemsWhere(count(pointOf), 1 << 16, [&](int site) { return pointOf[site] == 0; });
  std::sort(sites.begin(), sites.end(),
            [&](int a, int b) { return diagram.sites().rank(a) < diagram.sites().rank(b); });

  const std::vector<int> lenders = block.lendersOfSites();
  Route route(
      count(sites), [&](int k) { return lenders[sites[k]]; }, owners, execution);
  std::vector<CellRecord<D>> answers;
  for (const SeedId id : route.send([&](int k) { return block.idOf(sites[k]); })) {
    const auto found = std::lower_bound(ids.begin(), ids.end(), id);
    answers.push_back(CellRecord<D>::of(whole, whole.own[found - ids.begin()]));
  }
  std::vector<CellRecord<D>> records(sites.size());
  route.reply(answers, [&](int k, const CellRecord<D>& record) { records[k] = record; });
  for (int k = 0; k < count(sites); ++k) {
    records[k].addTo(*cells);
    dual.mesh.points.push_back({k, diagram.sites().point(sites[k]).position});
    pointOf[sites[k]] = k;
  }
  for (auto& corners : dual.mesh.simplices) {
    std::for_each(corners.begin(), corners.end(), [&](int& corner) { corner = pointOf[corner]; });
  }
  return dual;
}

POWERCELLS_INSTANTIATE(tessellateBlock);
POWERCELLS_INSTANTIATE(piecesOfBlock);
POWERCELLS_INSTANTIATE(dualOfBlock);

} // namespace powercells
