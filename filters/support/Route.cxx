#include "support/Route.h"

#include <algorithm>

namespace powercells {

std::vector<int> risingOrderOf(const std::vector<std::int64_t>& numbers) {
  std::vector<int> order(numbers.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::is_sorted(numbers.begin(), numbers.end())) {
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return numbers[a] < numbers[b]; });
  }
  return order;
}

/// Each process sorts the numbers of one range.
std::vector<std::int64_t> placesInOrder(const std::vector<std::int64_t>& numbers,
                                        const Ranks& ranks, const Execution& execution) {
  const std::int64_t own = numbers.empty() ? 0 : *std::max_element(numbers.begin(), numbers.end());
  const auto highest = static_cast<std::int64_t>(ranks.largestOf(static_cast<double>(own)));
  const std::int64_t width = highest / ranks.size() + 1;
  Route route(
      count(numbers), [&](int k) { return static_cast<int>(numbers[k] / width); }, ranks,
      execution);
  std::vector<std::int64_t> arrived = route.send([&](int k) { return numbers[k]; });

  std::int64_t next = ranks.startsOfRuns(count(arrived))[ranks.own()];
  for (const int k : risingOrderOf(arrived)) {
    arrived[k] = next++;
  }
  std::vector<std::int64_t> places(numbers.size());
  route.reply(arrived, [&](int k, std::int64_t place) { places[k] = place; });
  return places;
}

} // namespace powercells
