#include "support/Execution.h"

#include "support/Error.h"

#include <gtest/gtest.h>

#include <atomic>
#include <set>
#include <thread>
#include <vector>

namespace powercells {
namespace {

TEST(Execution, VisitsEveryItemOnce) {
  for (const int items : {0, 1, 7, 1000}) {
    std::vector<int> visits(items);
    Execution(0).forEach(items, 7, [&](int item) { ++visits[item]; });
    EXPECT_EQ(visits, std::vector<int>(items, 1));
  }
}

TEST(Execution, UsesAllItsThreadsAtOnce) {
  const Execution execution(0);
  std::atomic<int> arrived = 0;
  std::vector<std::thread::id> ids(execution.threads());
  execution.forEachBlock(execution.threads(), 1, [&](const Block& block) {
    ids[block.worker] = std::this_thread::get_id();
    for (++arrived; arrived < execution.threads();) {
      std::this_thread::yield();
    }
  });
  EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), ids.size());
}

TEST(Execution, KeepsAnInnerLoopOnItsThread) {
  const Execution execution(0);
  std::atomic<int> atHome = 0;
  execution.forEach(100, 1, [&](int /*outer*/) {
    const std::thread::id home = std::this_thread::get_id();
    execution.forEach(10, 1,
                      [&](int /*inner*/) { atHome += int{std::this_thread::get_id() == home}; });
  });
  EXPECT_EQ(atHome, 1000);
}

TEST(Execution, AbortsBlocksThatNeverEnd) {
  int asked = 0;
  const Execution execution(0, {[&asked] { return ++asked > 1000; }, {}});
  const auto endlessly = [&](int /*item*/) {
    while (true) {
      execution.checkpoint();
    }
  };
  EXPECT_THROW(execution.forEach(1000, 1, endlessly), Aborted);
}

TEST(Execution, HandsOnAWorkersException) {
  const auto failAtFive = [](int item) {
    if (item == 5) {
      throw InputError("five");
    }
  };
  EXPECT_THROW(Execution(0).forEach(10, 1, failAtFive), InputError);
}

TEST(Execution, AbortsALongLoop) {
  int asked = 0;
  const Execution execution(0, {[&asked] { return ++asked > 1; }, {}});
  std::vector<int> visits(100000);
  const auto slowly = [&](int item) {
    visits[item] = 1;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  };
  EXPECT_THROW(execution.forEach(100000, 1, slowly), Aborted);
  EXPECT_EQ(visits.back(), 0);
}

} // namespace
} // namespace powercells
