#include "algebra/GridHierarchy.h"

#include "Cases.h"

namespace powercells::testing {
namespace {

template <typename T>
class Grids : public ::testing::Test {};
TYPED_TEST_SUITE(Grids, Dimensions);

/// That makes the preconditioner symmetric.
TYPED_TEST(Grids, SpreadingIsTheTransposeOfInterpolating) {
  constexpr int D = TypeParam::value;
  using Grid = GridHierarchy<D>;
  const Execution execution(0);
  for (int trial = 0; trial < 30 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const auto anyValue = [&] { return static_cast<float>(random.uniform() - 0.5); };
    const Domain<D> domain = anyDomain<D>(random);
    const Grid grids(domain, domain.bounds().sizes().maxCoeff() / (2 + below(20, random)),
                     execution);
    const Generators<D> points = anyGenerators<D>(trial == 0 ? 20'000 : 50, 0, random);
    const Eigen::MatrixXf forces = Eigen::MatrixXf::NullaryExpr(D + 1, count(points), anyValue);

    const typename Grid::Footing footing = grids.footingOf(points);
    std::vector<typename Grid::Field> motions;
    double workOnNodes = 0;
    for (const auto& onNodes :
         grids.spread(footing, [&](int i) { return typename Grid::Sample(forces.col(i)); })) {
      motions.push_back(Grid::Field::NullaryExpr(Grid::rows, onNodes.cols(), anyValue));
      workOnNodes += motions.back().cwiseProduct(onNodes).sum();
    }
    const typename Grid::Field motion = grids.sumOf(motions);
    double workOnPoints = 0;
    for (int i = 0; i < count(points); ++i) {
      workOnPoints += grids.interpolate(motion, footing, i).dot(forces.col(i));
    }
    ASSERT_NEAR(workOnNodes, workOnPoints, 1e-4 * std::sqrt(count(points)));
  }
}

TEST(SquareGrids, ALinearFieldOnTheCoarsestLevelKeepsItsValuesAndDivergence) {
  const Domain<2> domain(unitBox<2>());
  const Execution execution;
  const GridHierarchy<2> grids(domain, 0.05, execution);
  std::vector<GridHierarchy<2>::Field> fields;
  for (const auto& level : grids.levels()) {
    fields.emplace_back(GridHierarchy<2>::Field::Zero(2, level.nodes.prod()));
  }
  ASSERT_EQ(grids.levels().back().nodes.prod(), 6 * 6);
  const Eigen::Matrix2f strain{{1, 2}, {3, 4}};
  for (int node = 0; node < 6 * 6; ++node) {
    fields.back().col(node) = strain * Eigen::Vector2i(node % 6, node / 6).cast<float>() / 5;
  }
  const Vector<2> point(0.31, 0.97);
  const Eigen::Vector3f sample =
      grids.interpolate(grids.sumOf(fields), grids.footingOf({{point, 0}}), 0);
  EXPECT_LT((sample.head<2>() - strain * point.cast<float>()).norm(), 1e-5);
  EXPECT_NEAR(sample[2], 0.05 * strain.trace(), 1e-5);
}

} // namespace
} // namespace powercells::testing
