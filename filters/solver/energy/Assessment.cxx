#include "solver/energy/Assessment.h"

#include "support/CompensatedSum.h"

namespace powercells {

template <int D>
Assessment assess(const State<D>& state, const Cost& cost, const Execution& execution) {
  constexpr int blockSize = 1 << 10;
  struct Totals {
    CompensatedSum energy;
    CompensatedSum weightedOffset;
    CompensatedSum mass;
    double magnitude = 0;
    int cellCount = 0;
    int lastingCells = 0;
  };
  std::vector<Totals> blocks(blockCount(state.size(), blockSize));
  Buffer<double> offsets(state.size());
  execution.forEachBlock(state.size(), blockSize, [&](const Block& block) {
    Totals totals;
    for (int i = block.begin; i < block.end; ++i) {
      const CellMoments<D>& cell = state.cell(i);
      const Jet f = cell.mass > 0 ? cost(cell.mass, state.generators[i].position)
                                  : Jet{costOf(state, i, cost)};
      offsets[i] = state.generators[i].weight + f.slope;
      totals.energy += f.value + cell.transport;
      totals.weightedOffset += cell.mass * offsets[i];
      totals.mass += cell.mass;
      totals.cellCount += static_cast<int>(cell.volume > 0);
      totals.lastingCells += static_cast<int>(state.lasts(i));
      totals.magnitude += std::abs(f.value) + std::abs(f.slope * cell.mass) + cell.transport;
    }
    blocks[block.index] = totals;
  });
  Totals all;
  for (const Totals& totals : blocks) {
    all.energy += totals.energy.value();
    all.weightedOffset += totals.weightedOffset.value();
    all.mass += totals.mass.value();
    all.magnitude += totals.magnitude;
    all.cellCount += totals.cellCount;
    all.lastingCells += totals.lastingCells;
  }
  std::array<double, 6> sums{all.energy.value(), all.mass.value(),    all.weightedOffset.value(),
                             all.magnitude,      1.0 * all.cellCount, 1.0 * all.lastingCells};
  execution.owners().sum(sums);
  const auto [energy, mass, weightedOffset, magnitude, cellCount, lastingCells] = sums;
  Assessment result;
  result.energy = energy + state.moments.otherEnergy();
  result.penalty = state.moments.penalty;
  result.mass = mass;
  result.noise =
      4 * (epsilon * (magnitude + state.moments.otherEnergy()) + state.moments.transportNoise);
  result.weightOffset = state.distance().ceiling() < infinity ? 0 : weightedOffset / mass;
  result.cellCount = static_cast<std::int64_t>(cellCount);
  result.lastingCells = static_cast<std::int64_t>(lastingCells);
  std::vector<double> residuals(blocks.size() + 1, state.moments.misfit);
  execution.forEachBlock(state.size(), blockSize, [&](const Block& block) {
    double largest = 0;
    for (int i = block.begin; i < block.end; ++i) {
      if (state.cell(i).mass > 0) {
        largest = std::max(largest, residualOf(state, i, offsets[i] - result.weightOffset));
      }
    }
    residuals[block.index] = largest;
  });
  result.residual =
      execution.owners().largestOf(*std::max_element(residuals.begin(), residuals.end()));
  return result;
}

POWERCELLS_INSTANTIATE(assess);

} // namespace powercells
