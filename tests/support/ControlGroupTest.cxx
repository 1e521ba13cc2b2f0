#include "support/ControlGroup.h"

#include "support/Error.h"
#include "support/Memory.h"
#include "support/System.h"

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>

namespace powercells {
namespace {

/// The files of a made-up system.
class ControlGroups : public ::testing::Test {
protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  void put(const std::string& path, const std::string& content) const {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << content << '\n';
  }

  const std::string root = ::testing::UnitTest::GetInstance()->current_test_info()->name();
};

TEST_F(ControlGroups, SetNoLimitWhereThereAreNone) {
  EXPECT_EQ(memoryLeftInGroup(root), HUGE_VAL);
  EXPECT_EQ(coreQuotaOfGroup(root), HUGE_VAL);
}

TEST_F(ControlGroups, OfVersion1LimitAJobFromAbove) {
  put("/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/a:b\n3:memory:/job/step\n0::/");
  put("/sys/fs/cgroup/memory/job/step/memory.limit_in_bytes", "9223372036854771712");
  put("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "5000");
  put("/sys/fs/cgroup/memory/job/memory.stat", "cache 900\nrss 1\ntotal_rss 1200");
  put("/sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "10");
  put("/sys/fs/cgroup/cpu/docker/cpu.cfs_quota_us", "-1");
  put("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "125000");
  put("/sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000");
  EXPECT_EQ(memoryLeftInGroup(root), 3800);
  EXPECT_EQ(coreQuotaOfGroup(root), 2.5);
}

TEST_F(ControlGroups, OfVersion2LimitAJobFromAbove) {
  put("/proc/self/cgroup", "0::/job/step");
  put("/sys/fs/cgroup/job/step/memory.max", "max");
  put("/sys/fs/cgroup/job/step/cpu.max", "max 100000");
  put("/sys/fs/cgroup/job/memory.max", "5000");
  put("/sys/fs/cgroup/job/memory.stat", "anon 1200\nfile 900");
  put("/sys/fs/cgroup/job/cpu.max", "50000 100000");
  EXPECT_EQ(memoryLeftInGroup(root), 3800);
  EXPECT_EQ(coreQuotaOfGroup(root), 0.5);
}

TEST(Memory, IsSharedAmongTheRanksOfAHost) {
  if (std::isinf(availableMemory(1))) {
    GTEST_SKIP() << "This system does not tell how much there is.";
  }
  const double bytes = availableMemory(1) / 10;
  EXPECT_NO_THROW(requireMemory(bytes, 2, "a test", ""));
  EXPECT_THROW(requireMemory(bytes, 1000, "a test", ""), InputError);
}

} // namespace
} // namespace powercells
