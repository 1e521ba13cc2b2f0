#include "solver/search/RandomStarts.h"

#include "solver/energy/IdealCells.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <algorithm>

namespace powercells {
namespace {

template <int D>
State<D> randomStart(const Search<D>& search, SeedId firstId, Random random,
                     const Execution& execution) {
  // More are above the ideal than below, since cells can go but not come.
  const double ideal = search.idealCount();
  const double spread = search.variesCount() ? 0.03 + 0.6 / std::sqrt(ideal) : 0;
  const double wanted = ideal * std::exp(spread * (1.8 * random.uniform() - 0.7));
  const State<D>& best = search.best().state;
  const int seedCount = search.mayAddSeeds() ? static_cast<int>(std::lround(wanted)) : best.size();
  State<D> state({best.generators.begin(), best.generators.begin() + best.fixedCount},
                 best.fixedCount);
  std::for_each(state.generators.begin(), state.generators.end(),
                [](Generator<D>& fixed) { fixed.weight = 0; });
  state.idCount = std::max<SeedId>(firstId, best.fixedCount);
  for (const Vector<D>& place : drawSeedsBeside(
           state.generators, search.medium(), search.cost(),
           std::max(std::max(seedCount, 1) - best.fixedCount, 0), random.fork(0), execution)) {
    state.add({place, 0});
  }
  if (!search.mayAddSeeds()) {
    state.seedIds = best.seedIds;
    state.idCount = best.idCount;
  }
  return state;
}

} // namespace

template <int D>
void tryRandomStarts(Search<D>& search, int startCount, SeedId firstId, const Random& random) {
  constexpr int stepsInARound = 40;
  requireMemory(startCount * search.idealCount() * sizeof(Generator<D>),
                search.execution().ranksOnHost(), text(startCount + 1, " starts"),
                "Lower Number Of Starts.");
  std::vector<Candidate<D>> field(startCount);
  for (int round = 0; !field.empty(); ++round) {
    search.execution().report(round / (std::log2(startCount) + 1),
                              text("Relaxing the best ", field.size(), " starts"));
    search.forEach(field, [&](int k, const Execution& execution) {
      const Random own = random.fork(round).fork(k);
      if (round == 0) {
        field[k].state = randomStart(search, firstId, own, execution);
      }
      search.relax(field[k], stepsInARound * (field.size() == 1 ? 10 : 1 + round / 2), 1e-5,
                   own.fork(1), execution);
      field[k].state.moments = {};
    });
    std::stable_sort(field.begin(), field.end(),
                     [](const auto& a, const auto& b) { return a.now.energy < b.now.energy; });
    search.conclude(field);
    field.resize(field.size() / 2);
  }
}

template void tryRandomStarts(Search<2>&, int, SeedId, const Random&);
template void tryRandomStarts(Search<3>&, int, SeedId, const Random&);

} // namespace powercells
