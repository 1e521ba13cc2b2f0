#include "lifting/insertion/SpatialOrder.h"

#include "support/Buckets.h"
#include "support/Buffer.h"
#include "support/Compiler.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

namespace powercells {
namespace {

/// The Hilbert curve as an automaton that reads one orthant for each level, from the Gray-code
/// description of Hamilton and Rau-Chaplin (2008). A state is an entry corner and a direction.
template <int D>
class HilbertCurve {
public:
  static constexpr int levels = 30 / D;

  constexpr HilbertCurve() {
    for (unsigned entry = 0; entry < orthants; ++entry) {
      for (unsigned direction = 0; direction < D; ++direction) {
        for (unsigned step = 0; step < orthants; ++step) {
          const unsigned turn = step == 0 ? 0 : trailingOnes(step % 2 == 0 ? step - 1 : step);
          const unsigned childEntry = step == 0 ? 0 : gray((step - 1) / 2 * 2);
          const unsigned state =
              (entry ^ rotate(childEntry, direction + 1)) * D + (direction + turn + 1) % D;
          const unsigned orthant = entry ^ rotate(gray(step), direction + 1);
          moves_[entry * D + direction][orthant] = {static_cast<std::uint8_t>(step),
                                                    static_cast<std::uint8_t>(state)};
        }
      }
    }
  }

  std::uint32_t key(const std::array<std::uint32_t, D>& cell) const {
    std::uint32_t key = 0;
    unsigned state = 0;
    for (int level = levels - 1; level >= 0; --level) {
      unsigned orthant = 0;
      for (int axis = 0; axis < D; ++axis) {
        orthant |= ((cell[axis] >> level) & 1U) << axis;
      }
      key = key << D | moves_[state][orthant].step;
      state = moves_[state][orthant].state;
    }
    return key;
  }

private:
  static constexpr unsigned orthants = 1U << D;
  static constexpr unsigned gray(unsigned n) { return n ^ (n >> 1U); }
  static constexpr unsigned trailingOnes(unsigned n) { return trailingZeros(~n); }
  static constexpr unsigned rotate(unsigned bits, unsigned places) {
    return (bits << places | bits >> (D - places)) % orthants;
  }

  struct Move {
    std::uint8_t step;
    std::uint8_t state;
  };
  std::array<std::array<Move, orthants>, std::size_t{orthants} * D> moves_{};
};

struct KeyedIndex {
  std::uint32_t key;
  int index;
};

/// A stable sort by 30-bit keys.
void sortByKey(Buffer<KeyedIndex>& items, const Execution& execution) {
  constexpr unsigned digitBits = 10;
  constexpr int digits = 1 << digitBits;
  if (count(items) < digits / 4) {
    std::stable_sort(items.begin(), items.end(), [](auto& a, auto& b) { return a.key < b.key; });
    return;
  }
  Buffer<KeyedIndex> sorted(items.size());
  for (unsigned shift = 0; shift < 30; shift += digitBits) {
    sortIntoBuckets(
        count(items), digits, [&](int k) { return (items[k].key >> shift) % digits; },
        [&](int k, int at) { sorted[at] = items[k]; }, execution);
    items.swap(sorted);
  }
}

struct Range {
  int begin;
  int end;
};

/// Sorts a range of `order` on a grid over its own bounds. Adds the crowded grid cells to
/// `pending`.
template <int D>
void sortRange(const PositionOf<D>& positionOf, Range range, std::vector<int>& order,
               std::vector<Range>& pending, const Execution& execution) {
  static constexpr HilbertCurve<D> curve;
  constexpr int crowd = 64;
  constexpr int blockSize = 1 << 14;
  Buffer<KeyedIndex> items(range.end - range.begin);
  std::vector<Box<D>> boundsOfBlock(blockCount(count(items), blockSize));
  execution.forEachBlock(count(items), blockSize, [&](const Block& block) {
    Box<D> bounds;
    for (int k = block.begin; k < block.end; ++k) {
      bounds.extend(positionOf(order[range.begin + k]));
    }
    boundsOfBlock[block.index] = bounds;
  });
  Box<D> bounds;
  for (const Box<D>& part : boundsOfBlock) {
    bounds.extend(part);
  }
  const double side = bounds.sizes().maxCoeff();
  if (!(side > 0)) {
    return;
  }
  execution.forEach(count(items), blockSize, [&](int k) {
    const int index = order[range.begin + k];
    const Vector<D> position = positionOf(index);
    std::array<std::uint32_t, D> cell{};
    for (int axis = 0; axis < D; ++axis) {
      const double fraction = (position[axis] - bounds.min()[axis]) / side;
      cell[axis] = static_cast<std::uint32_t>(fraction * ((1U << curve.levels) - 0.5));
    }
    items[k] = {curve.key(cell), index};
  });
  sortByKey(items, execution);
  for (int first = 0, last = 0; first < count(items); first = last) {
    for (; last < count(items) && items[last].key == items[first].key; ++last) {
      order[range.begin + last] = items[last].index;
    }
    if (last - first > crowd) {
      pending.push_back({range.begin + first, range.begin + last});
    }
  }
}

} // namespace

template <int D>
std::vector<int> spatialOrder(int pointCount, const PositionOf<D>& positionOf,
                              const Execution& execution) {
  std::vector<int> order(pointCount);
  std::iota(order.begin(), order.end(), 0);
  std::vector<Range> pending{{0, pointCount}};
  while (!pending.empty()) {
    const Range range = pending.back();
    pending.pop_back();
    sortRange<D>(positionOf, range, order, pending, execution);
  }
  return order;
}

POWERCELLS_INSTANTIATE(spatialOrder);

} // namespace powercells
