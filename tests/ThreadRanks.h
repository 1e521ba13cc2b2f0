#pragma once

#include "support/Execution.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace powercells::testing {

/// What one rank has sent.
struct Traffic {
  /// To one other rank each.
  std::int64_t messages = 0;
  std::int64_t bytes = 0;
  std::vector<int> partners;
  std::int64_t exchanges = 0;
  /// Sums and other operations of all ranks together, and the bytes of their results.
  std::int64_t collectives = 0;
  std::int64_t collectiveBytes = 0;
};

/// Ranks that are threads of one process, so that any number can be tried without MPI.
class ThreadRanks final : public Ranks {
public:
  /// Calls work(ranks, execution) on each, with the generators divided. Throws what one throws.
  template <typename Work>
  static void run(int size, const Work& work) {
    Meeting meeting(size);
    std::vector<std::thread> threads;
    threads.reserve(size);
    for (int rank = 0; rank < size; ++rank) {
      threads.emplace_back([&, rank] {
        try {
          const ThreadRanks ranks(meeting, rank);
          work(ranks, Execution(1, {}, ranks).divided());
        } catch (...) {
          meeting.fail(std::current_exception());
        }
      });
    }
    std::for_each(threads.begin(), threads.end(), [](std::thread& thread) { thread.join(); });
    if (meeting.failure) {
      std::rethrow_exception(meeting.failure);
    }
  }

  int size() const override { return static_cast<int>(meeting_.posts.size()); }
  int own() const override { return own_; }

  void sum(double* values, std::size_t count) const override {
    const std::vector<double> part(values, values + count);
    std::fill_n(values, count, 0);
    collect(count * sizeof(double), part, [&](int /*rank*/, const std::vector<double>& other) {
      std::transform(other.begin(), other.end(), values, values, std::plus());
    });
  }

  double largestOf(double value) const override {
    double largest = value;
    collect(sizeof value, value,
            [&](int /*rank*/, double other) { largest = std::max(largest, other); });
    return largest;
  }

  std::vector<std::vector<char>> gatherBytes(std::vector<char> bytes) const override {
    std::vector<std::vector<char>> all;
    collect(0, bytes, [&](int /*rank*/, const std::vector<char>& other) {
      all.push_back(other);
      traffic_.collectiveBytes += static_cast<std::int64_t>(other.size());
    });
    return all;
  }

  void exchangeBytes(const std::map<int, std::string_view>& messages,
                     const RoomFor& roomFor) const override {
    ++traffic_.exchanges;
    for (const auto& [receiver, bytes] : messages) {
      ++traffic_.messages;
      traffic_.bytes += static_cast<std::int64_t>(bytes.size());
      if (std::count(traffic_.partners.begin(), traffic_.partners.end(), receiver) == 0) {
        traffic_.partners.push_back(receiver);
      }
    }
    readAll(messages, [&](int sender, const std::map<int, std::string_view>& others) {
      if (const auto found = others.find(own_); found != others.end()) {
        std::copy(found->second.begin(), found->second.end(),
                  roomFor(sender, found->second.size()));
      }
    });
  }

  /// Since the last call.
  Traffic takeTraffic() const { return std::exchange(traffic_, {}); }

private:
  struct Meeting {
    explicit Meeting(int size) : posts(size) {}

    void waitForAll() {
      std::unique_lock lock(mutex);
      const std::size_t last = (arrivals++ / posts.size() + 1) * posts.size();
      if (arrivals == last) {
        change.notify_all();
      }
      change.wait(lock, [&] { return arrivals >= last || failure; });
      if (arrivals < last) {
        throw FailedElsewhere();
      }
    }

    void fail(const std::exception_ptr& thrown) {
      const std::lock_guard lock(mutex);
      failure = failure ? failure : thrown;
      change.notify_all();
    }

    std::vector<const void*> posts;
    std::mutex mutex;
    std::condition_variable change;
    std::size_t arrivals = 0;
    std::exception_ptr failure;
  };

  ThreadRanks(Meeting& meeting, int own) : meeting_(meeting), own_(own) {}

  /// Calls read(rank, post) with what each rank posts.
  template <typename Post, typename Read>
  void readAll(const Post& post, const Read& read) const {
    meeting_.posts[own_] = &post;
    meeting_.waitForAll();
    for (int rank = 0; rank < size(); ++rank) {
      read(rank, *static_cast<const Post*>(meeting_.posts[rank]));
    }
    meeting_.waitForAll();
  }

  template <typename Post, typename Read>
  void collect(std::size_t bytes, const Post& post, const Read& read) const {
    ++traffic_.collectives;
    traffic_.collectiveBytes += static_cast<std::int64_t>(bytes);
    readAll(post, read);
  }

  Meeting& meeting_;
  int own_;
  mutable Traffic traffic_;
};

} // namespace powercells::testing
