#include "medium/divided/DividedMedium.h"

#include "medium/divided/BlockTessellation.h"
#include "medium/divided/DividedFinder.h"

namespace powercells {
namespace {

/// Takes the generators along a route with their ids, which rise again afterwards.
template <int D>
void migrate(Generators<D>& generators, std::vector<SeedId>& ids, Route route, const Ranks& ranks) {
  if (!ranks.isTrueOnAny(route.items().size() > route.items().count(ranks.own()))) {
    return;
  }
  generators = route.send([&](int i) { return generators[i]; });
  ids = route.send([&](int i) { return ids[i]; });
  if (!std::is_sorted(ids.begin(), ids.end())) {
    const std::vector<int> order = risingOrderOf(ids);
    Generators<D> sorted(order.size());
    std::vector<SeedId> sortedIds(order.size());
    for (int k = 0; k < count(order); ++k) {
      sorted[k] = generators[order[k]];
      sortedIds[k] = ids[order[k]];
    }
    generators = std::move(sorted);
    ids = std::move(sortedIds);
  }
}

} // namespace

/// A box that leans far has too many copies of each block to look at.
template <int D>
bool DividedMedium<D>::canReplace(const OutputMedium<D>& medium) {
  const Contents<D> contents = medium.contents();
  return contents.density != nullptr && contents.density->isOne() && contents.solid == nullptr &&
         medium.metric().isSquared() && !medium.confinement().hasARule() &&
         medium.domain().isTile() && Atlas<D>::shiftCountFor(medium.domain()) <= 1000;
}

template <int D>
void DividedMedium<D>::deal(Generators<D>& seeds, std::vector<SeedId>& ids,
                            const Execution& execution) {
  partition_.emplace(this->domain(), seeds, ids, execution);
  // A seed just short of a seam goes with those just beyond it.
  const Tile<D>& tile = this->domain().tile();
  const Vector<D> nudge = tile.periods() * tile.sharesIn(2 * this->domain().resolution());
  const auto rankOf = [&](int i) { return partition_->rankOf(seeds[i].position + nudge); };
  migrate(seeds, ids, Route(count(seeds), rankOf, execution.owners(), execution),
          execution.owners());
}

template <int D>
MediumTraits DividedMedium<D>::traits() const {
  MediumTraits traits = ConvexMedium<D>::traits();
  traits.isDistributed = true;
  return traits;
}

template <int D>
std::unique_ptr<CellFinder<D>> DividedMedium<D>::newFinder() const {
  return std::make_unique<DividedFinder<D>>(density(), partition_.value());
}

template <int D>
std::vector<Vector<D>> DividedMedium<D>::sampleFor(const std::vector<SeedId>& ids,
                                                   double /*exponent*/, const Random& random,
                                                   const Execution& execution) const {
  const Ranks& ranks = execution.owners();
  const std::int64_t total = ranks.totalOf(count(ids));
  return density().sampleSome(placesInOrder(ids, ranks, execution), total, random, execution);
}

template <int D>
Tessellation<D> DividedMedium<D>::tessellate(State<D> state, const TessellationOptions& options,
                                             const Execution& execution) const {
  const Domain<D>& domain = this->domain();
  execution.forEach(domain.isPeriodic() ? state.size() : 0, 1 << 15, [&](int i) {
    state.generators[i].position = domain.wrap(state.generators[i].position);
  });
  Partition<D> partition = partition_.value();
  migrate(state.generators, state.seedIds,
          partition.routeFor(state.generators, state.seedIds, execution), execution.owners());
  return tessellateBlock(domain, density(), std::move(state), options.type, execution);
}

template <int D>
Tessellation<D> DividedMedium<D>::piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                                 const Execution& execution) const {
  return piecesOfBlock(whole, density(), type, execution);
}

template <int D>
Dual<D> DividedMedium<D>::dualOf(const Tessellation<D>& whole, const Execution& execution) const {
  return dualOfBlock(whole, this->domain(), execution);
}

template class DividedMedium<2>;
template class DividedMedium<3>;

} // namespace powercells
