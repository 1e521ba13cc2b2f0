#pragma once

#include "support/Buffer.h"
#include "support/Execution.h"
#include "support/Vector.h"

#include <algorithm>
#include <vector>

namespace powercells {

/// Takes something about each of a process's items to the process where that item belongs, and
/// something else back. All processes use theirs at the same time.
class Route {
public:
  Route() = default;

  /// rankOf(item) may be called on any thread.
  template <typename RankOf>
  Route(int itemCount, const RankOf& rankOf, const Ranks& ranks, const Execution& execution)
      : ranks_(&ranks) {
    Buffer<int> rankOfItem(itemCount);
    execution.forEach(itemCount, 1 << 14, [&](int item) { rankOfItem[item] = rankOf(item); });
    std::vector<int> sizes(ranks.size());
    for (const int rank : rankOfItem) {
      ++sizes[rank];
    }
    std::vector<std::vector<int>> lists;
    std::transform(sizes.begin(), sizes.end(), std::back_inserter(lists), withRoomFor<int>);
    for (int item = 0; item < itemCount; ++item) {
      lists[rankOfItem[item]].push_back(item);
    }
    for (int rank = 0; rank < ranks.size(); ++rank) {
      if (!lists[rank].empty()) {
        items_[rank] = std::move(lists[rank]);
      }
    }
  }

  /// Rising, by the process that they go to.
  const Mail<int>& items() const { return items_; }

  /// Sends valueOf(item), and returns the values that arrive, by their senders and then their
  /// items.
  template <typename ValueOf>
  auto send(const ValueOf& valueOf) {
    using Value = std::decay_t<decltype(valueOf(0))>;
    Mail<Value> sent;
    for (const auto& [rank, items] : items_) {
      std::vector<Value>& values = sent[rank] = withRoomFor<Value>(items.size());
      for (const int item : items) {
        values.push_back(valueOf(item));
      }
    }
    Mail<Value> received = ranks_->exchange(std::move(sent));
    std::size_t total = 0;
    for (const auto& [rank, values] : received) {
      total += arrivals_[rank] = values.size();
    }
    if (received.size() == 1) {
      return std::move(received.begin()->second);
    }
    std::vector<Value> all = withRoomFor<Value>(total);
    for (const auto& [rank, values] : received) {
      all.insert(all.end(), values.begin(), values.end());
    }
    return all;
  }

  /// Sends back an answer to each value that has arrived, and calls take(item, answer) with those
  /// to this process's own.
  template <typename Answer, typename Take>
  void reply(const std::vector<Answer>& answers, const Take& take) const {
    const auto takeFrom = [&](int rank, const Answer* next) {
      for (const int item : items_.at(rank)) {
        take(item, *next++);
      }
    };
    Mail<Answer> sent;
    const Answer* next = answers.data();
    for (const auto& [rank, size] : arrivals_) {
      if (rank == ranks_->own()) {
        takeFrom(rank, next);
      } else {
        sent[rank].assign(next, next + size);
      }
      next += size;
    }
    for (const auto& [rank, received] : ranks_->exchange(std::move(sent))) {
      takeFrom(rank, received.data());
    }
  }

private:
  const Ranks* ranks_ = &oneRank;
  Mail<int> items_;
  std::map<int, std::size_t> arrivals_;
};

/// The indices of some numbers, from that of the lowest on. It is quick on a few rising runs.
std::vector<int> risingOrderOf(const std::vector<std::int64_t>& numbers);

/// For each of some distinct numbers, none negative, how many on all processes are lower.
std::vector<std::int64_t> placesInOrder(const std::vector<std::int64_t>& numbers,
                                        const Ranks& ranks, const Execution& execution);

} // namespace powercells
