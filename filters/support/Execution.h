#pragma once

#include "support/Ranks.h"

#include <chrono>
#include <functional>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

namespace powercells {

class ThreadTeam;

/// A run of consecutive items of a parallel loop.
struct Block {
  int index;
  int begin;
  int end;
  /// Below Execution::threads(), and never shared by two blocks of a loop that run at once.
  int worker;
};

constexpr int blockCount(int items, int blockSize) {
  return items == 0 ? 0 : (items - 1) / blockSize + 1;
}

/// The results of the blocks of a loop, one after another.
template <typename Item>
std::vector<Item> joined(const std::vector<std::vector<Item>>& lists) {
  std::size_t size = 0;
  for (const std::vector<Item>& list : lists) {
    size += list.size();
  }
  std::vector<Item> all;
  all.reserve(size);
  for (const std::vector<Item>& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

/// How a computation uses threads and processes, reports progress and is cancelled.
class Execution {
public:
  /// Both are called only on the thread that made the Execution, and either may be empty.
  struct Observer {
    std::function<bool()> wantsAbort;
    std::function<void(double fraction, const std::string& stage)> showProgress;
  };

  /// 0 threads means all that this process may use. The ranks must outlive it.
  explicit Execution(int threads = 1, Observer observer = {}, const Ranks& ranks = oneRank);

  int threads() const { return threads_; }

  const Ranks& ranks() const { return *ranks_; }
  /// How many of the ranks share this one's memory, also in work that is done alone.
  double ranksOnHost() const { return ranksOnHost_; }
  /// The same threads, for work that the other processes have no part in.
  Execution alone() const;

  /// The processes among which the generators are divided, so that a sum over all cells must take
  /// in theirs. Usually every process has all the generators, and this is one alone.
  const Ranks& owners() const { return *owners_; }
  /// The same, for a problem of which each process has only its own generators.
  Execution divided() const;

  /// From now on, this and what is made from it throw OutOfTime once so many seconds have passed
  /// since the first Execution was made; 0 means never. One process does so at any checkpoint.
  /// Several do so together, when they report.
  void limitTime(double seconds) { timeLimit_ = seconds; }

  /// Throws Aborted if the user asked to stop. For use on any thread.
  void checkpoint() const;

  /// Not for use inside a parallel loop.
  void report(double fraction, const std::string& stage) const;

  /// The same threads, for a part of the work that takes its progress from one fraction to another.
  Execution part(double from, double to) const;

  /// Runs the body on blocks of `blockSize` items. The blocks do not depend on the number of
  /// threads, so neither does a result that is combined in block order. A loop inside one of
  /// several blocks stays on its thread. An exception in the body is thrown from here.
  void forEachBlock(int items, int blockSize, const std::function<void(const Block&)>& body) const;

  /// The body does not see the blocks, so several are shortened until each thread has as many.
  template <typename Body>
  void forEach(int items, int blockSize, const Body& body) const {
    if (items > blockSize) {
      blockSize = blockCount(items, threads_ * blockCount(blockCount(items, blockSize), threads_));
    }
    forEachBlock(items, blockSize, [&](const Block& block) {
      for (int item = block.begin; item < block.end; ++item) {
        body(item);
      }
    });
  }

  /// The sum of term(item), in the same order for any number of threads.
  template <typename Term>
  double sum(int items, int blockSize, const Term& term) const {
    std::vector<double> sums(blockCount(items, blockSize));
    forEachBlock(items, blockSize, [&](const Block& block) {
      double own = 0;
      for (int item = block.begin; item < block.end; ++item) {
        own += term(item);
      }
      sums[block.index] = own;
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }

  /// The same, over the cells of all their owners.
  template <typename Term>
  double sumOverCells(int cellCount, int blockSize, const Term& term) const {
    return owners().sumOf(sum(cellCount, blockSize, term));
  }

  /// The items that pass a test, rising.
  template <typename Test>
  std::vector<int> itemsWhere(int items, int blockSize, const Test& test) const {
    std::vector<std::vector<int>> found(blockCount(items, blockSize));
    forEachBlock(items, blockSize, [&](const Block& block) {
      std::vector<int> own;
      own.reserve(block.end - block.begin);
      for (int item = block.begin; item < block.end; ++item) {
        if (test(item)) {
          own.push_back(item);
        }
      }
      found[block.index] = std::move(own);
    });
    return joined(found);
  }

  /// The time spent so far in loops that threads could share, by this and its copies.
  std::chrono::duration<double> sharedTime() const;

private:
  bool isLate() const;

  int threads_;
  Observer observer_;
  const Ranks* ranks_;
  const Ranks* owners_ = &oneRank;
  double ranksOnHost_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double timeLimit_ = 0;
  /// Null for one thread.
  std::shared_ptr<ThreadTeam> team_;
};

} // namespace powercells
