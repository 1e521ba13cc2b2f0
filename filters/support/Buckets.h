#pragma once

#include "support/Execution.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace powercells {

/// A stable counting sort on all threads. Calls place(item, position) for the items 0 to
/// itemCount − 1, and returns where each bucket starts, followed by the end of the last.
template <typename BucketOf, typename Place>
std::vector<int> sortIntoBuckets(int itemCount, int bucketCount, const BucketOf& bucketOf,
                                 const Place& place, const Execution& execution) {
  const int blockSize = std::max(1 << 14, 16 * bucketCount);
  std::vector<std::vector<int>> next(blockCount(itemCount, blockSize));
  execution.forEachBlock(itemCount, blockSize, [&](const Block& block) {
    std::vector<int> sizes(bucketCount);
    for (int item = block.begin; item < block.end; ++item) {
      ++sizes[bucketOf(item)];
    }
    next[block.index] = std::move(sizes);
  });
  std::vector<int> starts(bucketCount + 1);
  for (int bucket = 0; bucket < bucketCount; ++bucket) {
    starts[bucket + 1] = starts[bucket];
    for (std::vector<int>& positions : next) {
      starts[bucket + 1] += std::exchange(positions[bucket], starts[bucket + 1]);
    }
  }
  execution.forEachBlock(itemCount, blockSize, [&](const Block& block) {
    std::vector<int>& positions = next[block.index];
    for (int item = block.begin; item < block.end; ++item) {
      place(item, positions[bucketOf(item)]++);
    }
  });
  return starts;
}

} // namespace powercells
