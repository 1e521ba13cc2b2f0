#include "results/IdleSeeds.h"

#include "support/Error.h"

namespace powercells {

template <int D>
std::optional<Tessellation<D>> withIdleSeeds(const Tessellation<D>& diagram,
                                             const Generators<D>& fixed, const Ranks& ranks) {
  const State<D>& shown = diagram.state;
  const auto cells = shown.moments.cells.begin();
  if (std::count_if(cells, cells + shown.fixedCount,
                    [](const CellMoments<D>& cell) { return cell.volume > 0; }) == count(fixed)) {
    return std::nullopt;
  }
  Tessellation<D> all;
  all.state = State<D>(fixed, count(fixed));
  all.state.idCount = shown.idCount;
  all.state.moments = shown.moments;
  all.state.moments.cells.clear();
  all.state.moments.toTargets.clear();
  all.state.moments.stiffnesses.clear();
  const int size = count(fixed) + shown.size() - shown.fixedCount;
  all.state.generators.resize(size);
  all.state.seedIds.resize(size);
  all.state.moments.cells.resize(size);
  all.neighbourCounts.resize(size);
  all.state.prices.resize(size);
  std::vector<bool> isOwn(size, ranks.own() == 0);
  for (int i = 0; i < shown.size(); ++i) {
    const int place =
        shown.isFixed(i) ? static_cast<int>(shown.seedIds[i]) : i + size - shown.size();
    all.state.generators[place] = shown.generators[i];
    all.state.seedIds[place] = shown.seedIds[i];
    all.state.moments.cells[place] = shown.cell(i);
    all.neighbourCounts[place] = diagram.neighbourCounts[i];
    all.state.prices[place] = shown.prices.empty() ? 0 : shown.prices[i];
    if (shown.cell(i).volume > 0 || !shown.isFixed(i)) {
      isOwn[place] = std::binary_search(diagram.own.begin(), diagram.own.end(), i);
    }
  }
  for (int place = 0; place < size; ++place) {
    if (isOwn[place]) {
      all.own.push_back(place);
    }
  }
  return all;
}

template <int D>
void warnOfIdleSeeds(const State<D>& state, const OutputMedium<D>& medium, Warnings& warnings) {
  std::vector<SeedId> idle;
  for (int i = 0; i < state.fixedCount; ++i) {
    if (state.cell(i).mass == 0) {
      idle.push_back(state.seedIds[i]);
    }
  }
  if (!idle.empty()) {
    warnings.push_back(
        text(idle.size(), " of the ", state.fixedCount, " fixed seeds ",
             idle.size() == 1 ? "serves" : "serve", " no mass (the first has SeedId ", idle[0],
             "). Generators has all, with a cell or not. ",
             medium.contents().hasFriction
                 ? "Check that each is within the domain, where `Friction` has a value."
             : medium.metric().hasReach() ? "Check that each has mass within its `Reach`."
                                          : "To keep each in use, set `MinimumMass`."));
  }
}

POWERCELLS_INSTANTIATE(withIdleSeeds);
POWERCELLS_INSTANTIATE(warnOfIdleSeeds);

} // namespace powercells
