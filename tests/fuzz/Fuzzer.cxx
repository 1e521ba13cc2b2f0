#include "fuzz/Invariants.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  powercells::testing::POWERCELLS_CHECK(bytes, size);
  return 0;
}
