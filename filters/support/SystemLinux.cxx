#include "support/System.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <memory>
#include <numeric>
#include <thread>

#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace powercells {
namespace {

/// The number that follows a word in a file or, with no word, that starts it.
double numberIn(const std::string& path, const std::string& word, double otherwise) {
  std::ifstream file(path);
  for (std::string seen; seen != word && file >> seen;) {
  }
  double number = 0;
  return file >> number ? number : otherwise;
}

/// What a container or a batch job has left. Cached files do not count, since they can be dropped.
double memoryLeftInGroup() {
  std::string own;
  std::getline(std::ifstream("/proc/self/cgroup"), own);
  double left = HUGE_VAL;
  for (std::string group = own.rfind("0::", 0) == 0 ? own.substr(3) : "";;
       group.erase(group.rfind('/'))) {
    const std::string folder = "/sys/fs/cgroup" + group;
    left = std::min(left, numberIn(folder + "/memory.max", "", HUGE_VAL) -
                              numberIn(folder + "/memory.stat", "anon", 0));
    if (group.find('/') == std::string::npos) {
      return left;
    }
  }
}

} // namespace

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

double availableMemory() {
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  return std::min(
      {static_cast<double>(limit.rlim_cur) - 1024 * numberIn("/proc/self/status", "VmSize:", 0),
       1024 * (numberIn("/proc/meminfo", "MemAvailable:", HUGE_VAL) +
               numberIn("/proc/meminfo", "SwapFree:", 0)),
       memoryLeftInGroup()});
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
