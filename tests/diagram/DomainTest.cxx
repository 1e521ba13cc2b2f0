#include "diagram/Domain.h"

#include "Cases.h"
#include "density/UniformDensity.h"

namespace powercells::testing {
namespace {

template <typename T>
class Domains : public ::testing::Test {};
TYPED_TEST_SUITE(Domains, Dimensions);

template <int D>
std::vector<Vector<D>> positionsOf(const Generators<D>& generators) {
  std::vector<Vector<D>> positions;
  for (const Generator<D>& generator : generators) {
    positions.push_back(generator.position);
  }
  return positions;
}

TYPED_TEST(Domains, AHullHoldsItsPointsAndHasNoOtherCorners) {
  constexpr int D = TypeParam::value;
  int hulls = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Random random(trial);
    const std::vector<Vector<D>> points = positionsOf(generatorsFor<D>(trial, 80, random));
    const std::optional<Domain<D>> hull = Domain<D>::hullOf(points, Execution());
    if (!hull) {
      continue;
    }
    ++hulls;
    for (const Wall<D>& wall : hull->walls()) {
      double highest = -infinity;
      for (const Vector<D>& point : points) {
        highest = std::max(highest, wall.normal.dot(point));
      }
      EXPECT_NEAR(highest, wall.offset, 1e-14);
    }
    for (const Vector<D>& corner : hull->cornerPositions()) {
      const auto isThere = [&](const Vector<D>& point) { return (point - corner).norm() < 1e-11; };
      EXPECT_TRUE(std::any_of(points.begin(), points.end(), isThere)) << trial;
    }
  }
  EXPECT_GT(hulls, 180);
}

TYPED_TEST(Domains, ABoxBoundsAHullOfManyWallsOnlyWhereItCuts) {
  constexpr int D = TypeParam::value;
  Random random(0);
  std::vector<Vector<D>> points(400);
  for (Vector<D>& point : points) {
    point = Vector<D>::NullaryExpr([&] { return random.normal(); }).normalized();
  }
  const Domain<D> ball = *Domain<D>::hullOf(points, Execution());
  EXPECT_EQ(count(ball.walls()), D == 2 ? 400 : 2 * 400 - 4);
  Box<D> box(Vector<D>::Constant(-2), Vector<D>::Constant(2));
  box.max()[0] = 0.9;
  EXPECT_NEAR(ball.partIn(box, Execution())->bounds().max()[0], 0.9, 1e-15);
}

TYPED_TEST(Domains, TheHullOfAGridIsABox) {
  constexpr int D = TypeParam::value;
  Random random(0);
  const auto hull = Domain<D>::hullOf(positionsOf(tiedGenerators<D>(3000, 3, random)), Execution());
  ASSERT_TRUE(hull && hull->isBox());
  EXPECT_EQ(hull->bounds().max(), Vector<D>::Constant(4.0 / 3));
}

TYPED_TEST(Domains, ACutLeavesItsVolumeOrNothing) {
  constexpr int D = TypeParam::value;
  const Domain<D> box(unitBox<D>());
  const auto corner = box.cutBy({{Vector<D>::Ones(), 1}}, Execution());
  ASSERT_TRUE(corner && !corner->isBox());
  EXPECT_NEAR(UniformDensity<D>(*corner).totalMass(), D == 2 ? 1.0 / 2 : 1.0 / 6, 1e-15);
  EXPECT_FALSE(box.cutBy({{Vector<D>::Ones(), 0}}, Execution()));
  EXPECT_FALSE(box.cutBy({{Vector<D>::Ones(), -1}}, Execution()));
  EXPECT_FALSE(corner->cutBy({{-Vector<D>::Ones(), -1}}, Execution()));
  EXPECT_FALSE(Domain<D>::hullOf(
      {Vector<D>::Zero(), Vector<D>::Ones(), Vector<D>::Constant(2), Vector<D>::Constant(3)},
      Execution()));
}

TEST(Domains, WrapsIntoTheHalfOpenPeriod) {
  const Domain<2> domain(unitBox<2>(), {true, false});
  EXPECT_EQ(domain.wrap({1, 1}), Vector<2>(0, 1));
  EXPECT_EQ(domain.wrap({-3.25, -3}), Vector<2>(0.75, -3));
  EXPECT_EQ(domain.wrap({-1e-20, 0}), Vector<2>(0, 0));
}

} // namespace
} // namespace powercells::testing
