#include "api/Library.h"

#include <cmath>

namespace powercells::testing {
namespace {

/// Balls of radius 0.3 on a cubic lattice of spacing 0.5 lose six caps each, and tie everywhere.
TEST(Balls, OnALatticeHaveTheirClosedForm) {
  LatticeOptions lattice;
  lattice.Lattice = Lattices::SimpleCubic;
  lattice.Repeats = {2, 2, 2};
  PowerDiagramOptions options;
  options.Periodic = {1, 1, 1};
  options.WeightsAreRadii = true;
  options.ProbeRadius = 0.3;
  const double pi = std::acos(-1.0);
  for (const OutputTypes type : {OutputTypes::Cells, OutputTypes::Faces, OutputTypes::None}) {
    options.OutputType = type;
    options.WrapPeriodicCells = type == OutputTypes::Cells;
    const Arrays cells = powerDiagram(latticeSeeds(lattice), options).generators.pointArrays;
    EXPECT_NEAR(sumOf(cells.named("Volume")) / 8, pi * (0.036 - 6 * 0.0025 * (0.3 - 0.05 / 3)),
                1e-14);
    EXPECT_NEAR(sumOf(cells.named("ExposedArea")) / 8, pi * (0.36 - 6 * 0.03), 1e-13);
    EXPECT_EQ(sumOf(cells.named("NumberOfNeighbors")), 48);
  }
}

/// Four blocks, with a round grain where they meet.
Data blocksAndABall(int side, int layers) {
  std::vector<int> labels;
  for (int k = 0; k < side * side * std::max(layers, 1); ++k) {
    const int x = k % side - side / 2;
    const int y = k / side % side - side / 2;
    labels.push_back(16 * (x * x + y * y) < side * side ? 9 : (x < 0 ? 0 : 1) + (y < 0 ? 0 : 2));
  }
  return Data::image({"grain", labels}, {side, side, layers});
}

TEST(FitToLabels, MatchesARoundGrainWithTheSameBitsOnAnyThreads) {
  for (const Data& image : {blocksAndABall(100, 0), blocksAndABall(12, 4)}) {
    FittedOptions options;
    options.Anisotropic = true;
    options.NumberOfThreads = 1;
    const Diagram alone = fittedPowerDiagram(image, options);
    options.NumberOfThreads = 2;
    const Diagram shared = fittedPowerDiagram(image, options);
    EXPECT_GT(fieldOf(shared, "MatchedFraction"), 0.98);
    for (const char* name : {"Tensor", "Volume"}) {
      EXPECT_EQ(numbersOf(alone.generators.pointArrays.named(name)),
                numbersOf(shared.generators.pointArrays.named(name)));
    }
    options.Anisotropic = false;
    EXPECT_EQ(fittedPowerDiagram(image, options).generators.points.rows, 5);
  }
}

} // namespace
} // namespace powercells::testing
