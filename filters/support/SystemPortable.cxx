#include "support/System.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <thread>

namespace powercells {

std::vector<int> usableCores() {
  std::vector<int> cores(std::max(1U, std::thread::hardware_concurrency()));
  std::iota(cores.begin(), cores.end(), 0);
  return cores;
}

/// All ranks are then taken to share one host, which can leave cores idle but never crowds them.
std::string hostName() {
  return {};
}

double coreQuota() {
  return HUGE_VAL;
}

double availableMemory(double /*sharers*/) {
  return HUGE_VAL;
}

double fileSizeLimit() {
  return HUGE_VAL;
}

void adviseHugePages(void* /*start*/, std::size_t /*bytes*/) {}

void releasePages(void* /*start*/, std::size_t /*bytes*/) {}

} // namespace powercells
