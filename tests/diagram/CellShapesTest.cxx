#include "diagram/CellShapes.h"

#include "Cases.h"
#include "diagram/CellShape.h"

#include <numeric>

namespace powercells::testing {
namespace {

void expectTheShapesOfAWalk(const PowerDiagram<3>& diagram, int trial) {
  std::vector<Moments<3>> shapes(diagram.cellCount(), {-1});
  forEachShape<3>(
      diagram, {0, diagram.cellCount()},
      [&](int cell, const Moments<3>& shape) { shapes[cell] = shape; }, Execution());
  CellFaces<3> faces(diagram);
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    const Moments<3> walked = shapeOf(faces.of(cell));
    ASSERT_EQ(shapes[cell].mass == 0, walked.mass == 0) << trial;
    // The vertices of a speck are rounded as coarsely as any others.
    const double error = 1e-11 + 1e-15 / std::cbrt(walked.mass + 1e-300);
    ASSERT_NEAR(shapes[cell].mass, walked.mass, error * walked.mass) << trial;
    ASSERT_LE((shapes[cell].first - walked.first).norm(), error * walked.mass) << trial;
    ASSERT_NEAR(shapes[cell].second, walked.second, 10 * error * walked.second) << trial;
  }
}

/// The second update leaves a periodic diagram on a torus.
TEST(CellShapes, SumsOverVerticesAgreeWithWalksRoundFaces) {
  for (int trial = 0; trial < 12 * stress(); ++trial) {
    Random random(trial);
    PowerDiagram<3> diagram(anyDomain<3>(random));
    Generators<3> generators = trial % 3 == 0
                                   ? tiedGenerators<3>(500, 5 + below(4, random), random)
                                   : anyGenerators<3>(900, trial % 3 == 1 ? 0 : 0.02, random);
    std::vector<SeedId> ids(generators.size());
    std::iota(ids.begin(), ids.end(), 0);
    for (const double jitter : {0.0, 1e-9}) {
      for (Generator<3>& generator : generators) {
        generator.position += jitter * anyPoint<3>(random);
      }
      diagram.update(generators, ids, Execution());
      expectTheShapesOfAWalk(diagram, trial);
    }
  }
}

} // namespace
} // namespace powercells::testing
