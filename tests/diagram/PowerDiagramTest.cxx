#include "diagram/PowerDiagram.h"

#include "Cases.h"
#include "HalfPlanes.h"
#include "Media.h"
#include "medium/Tessellation.h"

#include <map>
#include <set>

namespace powercells::testing {
namespace {

template <typename T>
class Diagrams : public ::testing::Test {};
TYPED_TEST_SUITE(Diagrams, Dimensions);

/// The signed volume of a cell of the mesh, which must be closed.
template <int D>
double enclosedVolume(const CellMesh<D>& mesh, int generator) {
  const auto& cell = mesh.cellOf(generator);
  const auto from = [&](int point) -> Vector<D> {
    return mesh.points()[point] - mesh.points()[cell.points()[0]];
  };
  double volume = 0;
  if constexpr (D == 2) {
    for (int k = 2; k < cell.pointCount; ++k) {
      const Vector<2> a = from(cell.points()[k - 1]);
      const Vector<2> b = from(cell.points()[k]);
      volume += (a.x() * b.y() - a.y() * b.x()) / 2;
    }
  } else {
    std::map<std::pair<int, int>, int> edges;
    std::set<int> corners;
    for (const int* face = cell.faces; face < cell.faces + cell.facesLength; face += 1 + *face) {
      for (int k = 1; k <= *face; ++k) {
        const int next = face[k % *face + 1];
        edges[std::minmax(face[k], next)] += face[k] < next ? 1 : -1;
        volume += from(face[1]).dot(from(face[k]).cross(from(next))) / 6;
      }
    }
    for (const auto& [edge, balance] : edges) {
      EXPECT_EQ(balance, 0);
      corners.insert({edge.first, edge.second});
    }
    EXPECT_TRUE(std::is_permutation(corners.begin(), corners.end(), cell.points(),
                                    cell.points() + cell.pointCount));
  }
  return volume;
}

TYPED_TEST(Diagrams, AgreeWithTheHalfPlaneMethod) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 400 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const ConvexMedium<D> medium = uniformMedium(anyDomain<D>(random));
    const Domain<D>& domain = medium.domain();
    Generators<D> generators = generatorsFor<D>(trial, 30, random);
    for (Generator<D>& generator : generators) {
      // Wrapping would round two seeds a period apart to places that differ.
      generator.position = domain.isPeriodic() ? (generator.position * 1024).array().round() / 1024
                                               : generator.position;
    }
    const Tessellation<D> result = medium.tessellate(State<D>(generators), {}, Execution());
    double total = 0;
    for (int k = 0; k < result.state.size(); ++k) {
      const Moments<D> expected =
          halfPlaneCell(domain, generators, result.state.seedIds[k])
              .moments(result.state.generators[k].position, [](const Vector<D>&) { return 1; });
      const CellMoments<D>& cell = result.state.cell(k);
      ASSERT_NEAR(cell.volume, expected.mass, 1e-12);
      ASSERT_NEAR(cell.transport, expected.second, 1e-12);
      ASSERT_LT((cell.mass * cell.toCentroid - expected.first).norm(), 1e-12);
      ASSERT_NEAR(enclosedVolume(result.mesh, k), expected.mass, 1e-12);
      total += cell.volume;
    }
    ASSERT_NEAR(total, medium.totalMass(), 1e-12);
  }
}

TYPED_TEST(Diagrams, TileTheDomainThroughNearTiesOfEverySize) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 200 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const ConvexMedium<D> medium = uniformMedium(anyDomain<D>(random));
    Generators<D> generators = tiedGenerators<D>(150, 2 + below(4, random), random);
    for (Generator<D>& generator : generators) {
      generator.position += std::pow(10.0, -8 - trial % 10) * anyPoint<D>(random);
    }
    const Tessellation<D> result = medium.tessellate(State<D>(generators), {}, Execution());
    double total = 0;
    for (int k = 0; k < result.state.size(); ++k) {
      ASSERT_NEAR(enclosedVolume(result.mesh, k), result.state.cell(k).volume, 1e-12);
      total += result.state.cell(k).volume;
    }
    ASSERT_NEAR(total, medium.totalMass(), 1e-12);
  }
}

TYPED_TEST(Diagrams, SeedsFarOutsideStillCutExactly) {
  constexpr int D = TypeParam::value;
  const ConvexMedium<D> medium = uniformMedium(Domain<D>(unitBox<D>()));
  const Vector<D> far = Vector<D>::Unit(0) * 0x1p40;
  const Vector<D> middle = Vector<D>::Constant(0.25);
  const auto result =
      medium.tessellate(State<D>({{middle - far, 0}, {middle + far, 0}}), {}, Execution());
  EXPECT_DOUBLE_EQ(result.state.cell(0).volume, 0.25);
  EXPECT_DOUBLE_EQ(result.state.cell(1).volume, 0.75);
}

} // namespace
} // namespace powercells::testing
