#include "adapters/pipeline/ArrayAllocation.h"

#include <algorithm>

namespace powercells {

void* allocated(std::size_t bytes) {
  void* start = std::malloc(std::max<std::size_t>(bytes, 1));
  if (start == nullptr) {
    throw std::bad_alloc();
  }
  return start;
}

} // namespace powercells
