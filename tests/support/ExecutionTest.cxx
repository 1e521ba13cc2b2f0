#include "support/Execution.h"

#include "support/Error.h"

#include <gtest/gtest.h>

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

TEST(Execution, LeavesTheCallingThreadOnlyWhenItMayUseSeveral) {
  for (const int threads : {0, 1}) {
    const Execution execution(threads);
    std::vector<std::thread::id> ids(4);
    execution.forEach(4, 1, [&](int item) { ids[item] = std::this_thread::get_id(); });
    EXPECT_EQ(ids != std::vector(4, std::this_thread::get_id()), execution.threads() > 1);
  }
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
