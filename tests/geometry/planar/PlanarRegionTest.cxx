#include "geometry/planar/PlanarRegion.h"

#include "Cases.h"

namespace powercells::testing {
namespace {

/// Rings round a point of a tilted plane, some with dents, and some beside a second ring.
TEST(PlanarRegion, HasTheSameConvexLoopAsAChainOfItsEdges) {
  int convexCount = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Random random(trial);
    const Vector<3> across = (anyPoint<3>(random).array() - 0.5).matrix().normalized();
    const Vector<3> along = across.unitOrthogonal();
    std::vector<Vector<3>> points;
    std::vector<Edge> edges;
    for (int ring = 0; ring < (trial % 5 == 0 ? 2 : 1); ++ring) {
      const int first = count(points);
      const int size = 3 + below(8, random);
      for (int k = 0; k < size; ++k) {
        const double angle = 2 * std::acos(-1.0) * k / size;
        const double radius = 1 - 0.6 * (trial % 2) * random.uniform();
        points.emplace_back((3 * ring + radius * std::cos(angle)) * across +
                            radius * std::sin(angle) * along);
        edges.insert(edges.begin() + below(count(edges), random),
                     {first + k, first + (k + 1) % size});
      }
    }
    const Loops pieces = PlanarRegion(edges, points, 1e-14).convexPieces();
    std::vector<int> loop;
    ASSERT_EQ(chainIntoConvexLoop(edges, points, loop), pieces.size() == 1) << trial;
    if (pieces.size() == 1) {
      EXPECT_EQ(loop, pieces.corners()) << trial;
      ++convexCount;
    }
  }
  EXPECT_GT(convexCount, 80);
  EXPECT_LT(convexCount, 150);
}

} // namespace
} // namespace powercells::testing
