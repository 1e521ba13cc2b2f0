#include "fuzz/Invariants.h"

#include "Cases.h"
#include "fuzz/SeededBytes.h"

namespace powercells::testing {
namespace {

TEST(Invariants, HoldForSeededBytes) {
  checkOnSeededBytes(checkInvariants, 500 * stress());
}

TEST(Invariants, HoldInSeededTiltedBoxes) {
  checkOnSeededBytes(checkTilted, 60 * stress());
}

TEST(Invariants, HoldForSeededCurvedCells) {
  checkOnSeededBytes(checkCurved, 30 * stress());
}

TEST(Invariants, HoldForSeededShapes) {
  checkOnSeededBytes(checkShape, 300 * stress());
}

TEST(Invariants, HoldForSeededExpressions) {
  checkOnSeededBytes(
      checkExpression, 4000 * stress(),
      {"m", "sqrt(", "min(", "(", ")", ",", "^", "-", "*", "/", ".5", "1e", "0", " "}, 1);
}

} // namespace
} // namespace powercells::testing
