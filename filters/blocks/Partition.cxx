#include "blocks/Partition.h"

#include "support/Random.h"

#include <algorithm>

namespace powercells {
namespace {

/// How many of so many ranks go to the lower side of a cut. The largest factor is cut first, so
/// that 27 ranks get 3 × 3 × 3 blocks.
int lowerPartOf(int ranks) {
  int factor = ranks;
  for (int trial = 2; trial * trial <= factor;) {
    factor % trial == 0 ? factor /= trial : ++trial;
  }
  return ranks / factor * (factor / 2);
}

struct Split {
  double at;
  /// By how many values it misses the wanted number below it.
  std::ptrdiff_t miss;
};

/// In a gap between the values, and off its middle, where a lattice may have another plane.
Split splitOf(std::vector<double> values, std::ptrdiff_t wanted, double leastGap) {
  std::nth_element(values.begin(), values.begin() + wanted, values.end());
  const double middle = values[wanted];
  double below = -infinity;
  double above = infinity;
  std::ptrdiff_t before = 0;
  std::ptrdiff_t through = 0;
  for (const double value : values) {
    before += static_cast<int>(value < middle - leastGap);
    through += static_cast<int>(value <= middle + leastGap);
    below = value < middle - leastGap ? std::max(below, value) : below;
    above = value > middle + leastGap ? std::min(above, value) : above;
  }
  const bool goesBelow = wanted - before <= through - wanted;
  return {0.618 * middle + 0.382 * (goesBelow ? below : above),
          goesBelow ? wanted - before : through - wanted};
}

} // namespace

template <int D>
Partition<D>::Partition(const Domain<D>& domain, const Generators<D>& generators,
                        const std::vector<SeedId>& ids, const Execution& execution)
    : domain_(domain) {
  cutFor(generators, ids, execution);
}

template <int D>
void Partition<D>::cutFor(const Generators<D>& generators, const std::vector<SeedId>& ids,
                          const Execution& execution) {
  const Ranks& ranks = execution.owners();
  // A block's size is then right to 3%, and far better among few ranks.
  const double wanted = std::max(65536.0, 1024.0 * ranks.size());
  const double bar = 0x1p64 * wanted / std::max(ranks.sumOf(count(generators)), 1.0);
  Samples samples;
  for (int i = 0; i < count(generators); ++i) {
    if (static_cast<double>(scramble(ids[i])) < bar) {
      samples.push_back(domain_.wrap(generators[i].position));
    }
  }
  samples = ranks.gather(std::move(samples));
  cuts_.clear();
  fullestShare_ = 0;
  root_ = divide(samples.begin(), samples.end(), {0, ranks.size()});
  fullestShare_ /= std::max(count(samples), 1);
}

template <int D>
int Partition<D>::divide(typename Samples::iterator first, typename Samples::iterator last,
                         Ranks::Share ranks) {
  const std::ptrdiff_t size = last - first;
  if (ranks.size() == 1 || size == 0) {
    fullestShare_ = std::max(fullestShare_, static_cast<double>(size));
    return ~ranks.begin;
  }
  Box<D> bounds;
  std::for_each(first, last, [&](const Vector<D>& place) {
    bounds.extend(place.cwiseMax(domain_.bounds().min()).cwiseMin(domain_.bounds().max()));
  });
  std::array<int, D> axes{};
  std::iota(axes.begin(), axes.end(), 0);
  std::stable_sort(axes.begin(), axes.end(),
                   [&](int a, int b) { return bounds.sizes()[a] > bounds.sizes()[b]; });

  // The longest axis is best, unless so many samples tie along it that the sides would be uneven.
  const int lower = lowerPartOf(ranks.size());
  Cut cut{};
  std::ptrdiff_t leastMiss = size + 1;
  for (int k = 0; k < D && leastMiss > size / 20; ++k) {
    std::vector<double> values(size);
    std::transform(first, last, values.begin(), [&](const Vector<D>& one) { return one[axes[k]]; });
    const Split split =
        splitOf(std::move(values), size * lower / ranks.size(), 8 * domain_.resolution());
    if (split.miss < leastMiss) {
      leastMiss = split.miss;
      cut = {axes[k], split.at, {}};
    }
  }
  const auto middle =
      std::partition(first, last, [&](const Vector<D>& one) { return one[cut.axis] < cut.at; });
  cut.sides = {divide(first, middle, {ranks.begin, ranks.begin + lower}),
               divide(middle, last, {ranks.begin + lower, ranks.end})};
  cuts_.push_back(cut);
  return count(cuts_) - 1;
}

template <int D>
int Partition<D>::rankOf(const Vector<D>& place) const {
  const Vector<D> wrapped = domain_.wrap(place);
  int side = root_;
  while (side >= 0) {
    const Cut& cut = cuts_[side];
    side = cut.sides[wrapped[cut.axis] < cut.at ? 0 : 1];
  }
  return ~side;
}

template <int D>
Route Partition<D>::routeFor(const Generators<D>& generators, const std::vector<SeedId>& ids,
                             const Execution& execution) {
  const Ranks& ranks = execution.owners();
  const auto routeNow = [&] {
    return Route(
        count(generators), [&](int i) { return rankOf(generators[i].position); }, ranks, execution);
  };
  Route route = routeNow();
  std::vector<double> loads(ranks.size());
  for (const auto& [rank, items] : route.items()) {
    loads[rank] = count(items);
  }
  ranks.sum(loads);
  const double total = std::accumulate(loads.begin(), loads.end(), 0.0);
  if (*std::max_element(loads.begin(), loads.end()) <= 1.2 * fullestShare_ * total + 16) {
    return route;
  }
  cutFor(generators, ids, execution);
  return routeNow();
}

template class Partition<2>;
template class Partition<3>;

} // namespace powercells
