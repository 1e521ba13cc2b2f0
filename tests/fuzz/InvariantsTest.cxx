#include "fuzz/Invariants.h"

#include "Cases.h"

namespace powercells::testing {
namespace {

TEST(Invariants, HoldForSeededBytes) {
  for (int trial = 0; trial < 500 * stress(); ++trial) {
    Random random(trial);
    std::vector<std::uint8_t> bytes(below(120, random));
    std::generate(bytes.begin(), bytes.end(), [&random] { return below(256, random); });
    EXPECT_NO_THROW(checkInvariants(bytes.data(), bytes.size())) << trial;
  }
}

} // namespace
} // namespace powercells::testing
