#include "diagram/Coincidence.h"

#include "support/Buckets.h"
#include "support/Fingerprint.h"

#include <algorithm>

namespace powercells {
namespace {

/// Periodic coordinates are rounded to a grid that is shifted by this share of its step.
template <int D>
std::array<double, D> placeOf(const Domain<D>& domain, const Vector<D>& position, double shift) {
  std::array<double, D> place{};
  const Vector<D> wrapped = domain.wrap(position);
  const Tile<D>& tile = domain.tile();
  const bool isSkew = domain.isPeriodic() && tile.isTilted();
  for (int axis = 0; axis < D; ++axis) {
    place[axis] = wrapped[axis] + 0;
    // In a tilted box, wrapping rounds the other coordinates too.
    if (domain.periodic()[axis] || isSkew) {
      const double steps = std::ceil(1 / tile.sharesIn(domain.resolution())[axis]);
      const double step = std::floor(tile.sharesOf(wrapped)[axis] * steps + shift) + 0;
      place[axis] = domain.periodic()[axis] && (step < 0 || step >= steps) ? 0 : step;
    }
  }
  return place;
}

template <int D>
std::vector<Coincidence> coincidencesOnGrid(const Domain<D>& domain,
                                            const Generators<D>& generators, double shift,
                                            const Execution& execution) {
  const auto place = [&](int i) { return placeOf(domain, generators[i].position, shift); };
  Buffer<std::uint32_t> hashes(generators.size());
  execution.forEach(count(generators), 1 << 15, [&](int i) {
    Fingerprint print;
    std::apply([&print](auto... coordinates) { print.add(coordinates..., 0); }, place(i));
    hashes[i] = static_cast<std::uint32_t>(print.value());
  });
  const int bucketCount = 1 + count(generators) / 4096;
  Buffer<std::uint64_t> keys(generators.size());
  const std::vector<int> starts = sortIntoBuckets(
      count(generators), bucketCount,
      [&](int i) { return static_cast<int>(std::uint64_t{hashes[i]} * bucketCount >> 32U); },
      [&](int i, int at) { keys[at] = std::uint64_t{hashes[i]} << 32U | i; }, execution);

  std::vector<std::vector<Coincidence>> found(bucketCount);
  execution.forEach(bucketCount, 4, [&](int bucket) {
    // An open table of the first generator at each place.
    const unsigned mask = (4U << std::ilogb(starts[bucket + 1] - starts[bucket] + 1)) - 1;
    std::vector<int> table(mask + 1, -1);
    for (int at = starts[bucket]; at < starts[bucket + 1]; ++at) {
      const auto seedAt = [&](int k) { return static_cast<int>(keys[k] & 0xffffffffU); };
      const auto isSame = [&](int other) {
        return keys[other] >> 32U == keys[at] >> 32U && place(seedAt(other)) == place(seedAt(at));
      };
      auto slot = static_cast<unsigned>(keys[at] >> 32U) & mask;
      while (table[slot] >= 0 && !isSame(table[slot])) {
        slot = (slot + 1) & mask;
      }
      if (table[slot] < 0) {
        table[slot] = at;
      } else {
        found[bucket].push_back({seedAt(table[slot]), seedAt(at)});
      }
    }
  });
  std::vector<Coincidence> all = joined(found);
  std::sort(all.begin(), all.end(), [](auto a, auto b) { return a.later < b.later; });
  return all;
}

} // namespace

template <int D>
std::vector<Coincidence> findCoincidences(const Domain<D>& domain, Generators<D>& generators,
                                          const Execution& execution) {
  std::vector<Coincidence> found;
  // Two places that a line of the first grid parts are joined on the second.
  for (const double shift : {0.25, 0.75}) {
    found = coincidencesOnGrid(domain, generators, shift, execution);
    if (!domain.isPeriodic()) {
      break;
    }
    for (const auto [earlier, later] : found) {
      generators[later].position = generators[earlier].position;
    }
  }
  return found;
}

POWERCELLS_INSTANTIATE(findCoincidences);

} // namespace powercells
