#include "fuzz/Invariants.h"
#include "fuzz/SeededBytes.h"

namespace powercells::testing {
namespace {

TEST(Tables, HoldTheirInvariantsForSeededBytes) {
  checkOnSeededBytes(checkTable, 20'000,
                     {"x,y\n", "x y\n", "ITEM: ATOMS xs ys\n", "ITEM: BOX BOUNDS xy\n", "1", ".",
                      ",", " ", "\n", "\"", "#", "\xe9"},
                     7);
}

} // namespace
} // namespace powercells::testing
