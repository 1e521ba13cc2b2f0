#include "support/Buffer.h"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace powercells {

void adviseHugePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t hugePage = std::size_t{2} << 20U;
  if (std::align(hugePage, 2 * hugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % hugePage, MADV_HUGEPAGE);
  }
#endif
}

void releasePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t largestPage = std::size_t{64} << 10U;
  if (std::align(largestPage, largestPage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % largestPage, MADV_DONTNEED);
  }
#endif
}

} // namespace powercells
