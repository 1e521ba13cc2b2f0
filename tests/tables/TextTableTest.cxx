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

TEST(Atoms, HoldTheirInvariantsForSeededBytes) {
  checkOnSeededBytes(checkAtoms, 4000,
                     {"ITEM: ATOMS x y\n", "ITEM: NUMBER OF ATOMS\n", "1\n", "1", " ", "\n", "\"",
                      "Lattice=", "Properties=", "pos:R:", "ATOM  ", "MODEL\n", "END\n", "CRYST1"},
                     1);
}

} // namespace
} // namespace powercells::testing
