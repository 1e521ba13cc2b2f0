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

void addCounts(vtkFieldData* data, const char* name, const std::vector<std::int64_t>& counts) {
  const auto size = static_cast<vtkIdType>(counts.size());
  if (std::all_of(counts.begin(), counts.end(), [](auto one) { return one <= VTK_INT_MAX; })) {
    std::copy(counts.begin(), counts.end(), addArray<vtkIntArray>(data, name, size));
  } else {
    std::copy(counts.begin(), counts.end(), addArray<vtkIdTypeArray>(data, name, size));
  }
}

} // namespace powercells
