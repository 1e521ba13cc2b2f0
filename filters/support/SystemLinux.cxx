#include "support/ControlGroup.h"
#include "support/System.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>
#include <thread>

#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace powercells {

std::vector<int> usableCores() {
  std::vector<int> cores;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &allowed)) {
        cores.push_back(core);
      }
    }
    return cores;
  }
  cores.resize(std::max(1U, std::thread::hardware_concurrency()));
  std::iota(cores.begin(), cores.end(), 0);
  return cores;
}

std::string hostName() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

double coreQuota() {
  static const double quota = coreQuotaOfGroup();
  return quota;
}

double availableMemory(double sharers) {
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  const double own =
      static_cast<double>(limit.rlim_cur) - 1024 * numberInFile("/proc/self/status", "VmSize:", 0);
  const double onHost = 1024 * (numberInFile("/proc/meminfo", "MemAvailable:", HUGE_VAL) +
                                numberInFile("/proc/meminfo", "SwapFree:", 0));
  return std::min(own, std::min(onHost, memoryLeftInGroup()) / sharers);
}

double fileSizeLimit() {
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  return static_cast<double>(limit.rlim_cur);
}

void adviseHugePages(void* start, std::size_t bytes) {
  constexpr std::size_t hugePage = std::size_t{2} << 20U;
  if (std::align(hugePage, 2 * hugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % hugePage, MADV_HUGEPAGE);
  }
}

void releasePages(void* start, std::size_t bytes) {
  constexpr std::size_t largestPage = std::size_t{64} << 10U;
  if (std::align(largestPage, largestPage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % largestPage, MADV_DONTNEED);
  }
}

} // namespace powercells
