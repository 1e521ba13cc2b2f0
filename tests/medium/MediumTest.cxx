// A distance and a domain of another kind, in one file that no solver knows of.
#include "medium/Medium.h"

#include "Cases.h"
#include "geometry/Clipping.h"
#include "geometry/SimplexIntegrals.h"
#include "solver/search/Solver.h"

namespace powercells::testing {
namespace {

/// A step along x costs nine times as much as one along y.
const Eigen::Matrix2d tolls = Vector<2>(9, 1).asDiagonal();

class TollDistance final : public Distance<2> {
public:
  double costOf(const Vector<2>& step) const override { return step.dot(tolls * step); }
  Vector<2> gradientOf(const Vector<2>& step) const override { return 2 * tolls * step; }
  double degree() const override { return 2; }
};

/// Cuts the two halves of the unit square by each other generator.
class TollFinder final : public CellFinder<2> {
public:
  explicit TollFinder(Confinement<2> confinement) : confinement_(std::move(confinement)) {}

  void measure(State<2>& state, const Execution& /*execution*/) override {
    state.moments = {};
    state.moments.distance = std::make_shared<TollDistance>();
    for (const Generator<2>& own : state.generators) {
      const Eigen::Matrix3d sums = productsOver(own, state.generators);
      const Moments<2> moments{sums(2, 2), sums.col(2).head<2>(),
                               (tolls * sums.topLeftCorner<2, 2>()).trace()};
      const Vector<2> centroid =
          own.position + state.moments.cells.emplace_back(moments, moments).toCentroid;
      state.moments.toTargets.emplace_back(confinement_.nearestTo(centroid) - own.position);
      state.moments.stiffnesses.emplace_back(moments.mass * tolls);
    }
    generatorCount_ = state.size();
  }

  void forget() override {}
  int generatorCount() const override { return generatorCount_; }

  // Only a fit of masses and second derivatives need these.
  FaceIntegrals<2> integrateFaces(const FaceOptions&, const Execution&) override { return {}; }
  void revive(const std::vector<Hidden>&, Generators<2>&, const Execution&) const override {}

private:
  static Eigen::Matrix3d productsOver(const Generator<2>& own, const Generators<2>& all) {
    Eigen::Matrix3d sums = Eigen::Matrix3d::Zero();
    ClippedSimplex<2, 3> half;
    for (const double side : {0, 1}) {
      const Vector<2> corner = Vector<2>::Constant(side) - own.position;
      half.reset(
          {corner, corner + Vector<2>(1 - 2 * side, 0), corner + Vector<2>(0, 1 - 2 * side)});
      for (const Generator<2>& other : all) {
        const Vector<2> step = other.position - own.position;
        half.clip({2 * tolls * step, step.dot(tolls * step) + own.weight - other.weight});
      }
      half.forEachSimplex([&](const Corners<2, 3>& at) {
        sums += productMomentsOf<2, 3>(at, measureOf<2, 3>(at));
      });
    }
    return sums;
  }

  Confinement<2> confinement_;
  int generatorCount_ = 0;
};

class TollMedium final : public Medium<2> {
public:
  explicit TollMedium(Confinement<2>::Rule rule = nullptr) : confinement_(std::move(rule)) {}

  const Domain<2>& domain() const override { return domain_; }
  const Distance<2>& distance() const override { return distance_; }
  Confinement<2> confinement() const override { return confinement_; }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::unique_ptr<CellFinder<2>> newFinder() const override {
    return std::make_unique<TollFinder>(confinement_);
  }
  Eigen::VectorXd weightsThatHideNone(const Generators<2>& generators) const override {
    return Eigen::VectorXd::Zero(count(generators));
  }
  std::vector<Vector<2>> sample(int pointCount, double, const Random& random,
                                const Execution&) const override {
    std::vector<Vector<2>> points(pointCount);
    std::generate(points.begin(), points.end(), [own = random]() mutable -> Vector<2> {
      return Vector<2>::NullaryExpr([&] { return own.uniform(); });
    });
    return points;
  }

private:
  Domain<2> domain_{unitBox<2>()};
  TollDistance distance_;
  Confinement<2> confinement_;
  std::vector<DensityLevel> levels_{{1, 1}};
};

const Generators<2> threeSeeds{{{0.1, 0.2}, 0}, {{0.3, 0.9}, 0}, {{0.6, 0.4}, 0}};

/// Upright strips of width 1/n have the transport (9/n² + 1) / 12.
TEST(Medium, OfAnotherDistanceServesEachMethod) {
  for (const Method method : {Method::Lloyd, Method::Accelerated}) {
    const Solution<2> solution =
        minimiseEnergy<2>(TollMedium(), Cost(), threeSeeds, {method, 1000, 1e-8}, Execution());
    EXPECT_TRUE(solution.converged);
    EXPECT_NEAR(solution.history.back().energy, 1.0 / 6, 1e-13);
  }
}

TEST(Medium, OfAnotherDistanceServesASearchForTheNumberOfCells) {
  const SolverOptions options{Method::Accelerated, 1000, 1e-8, Random(1), 4, 3};
  const Solution<2> solution = minimiseEnergy<2>(TollMedium(), Cost::powerLaw(0).withLambda(0.2),
                                                 threeSeeds, options, Execution());
  EXPECT_EQ(solution.state.size(), 2);
  EXPECT_NEAR(solution.history.back().energy, 0.4 + 3.25 / 12, 1e-13);
}

TEST(Medium, MayKeepItsGeneratorsToARoad) {
  const TollMedium medium([](const Vector<2>& place) { return Vector<2>(place.x(), 0); });
  const Solution<2> solution =
      minimiseEnergy<2>(medium, Cost(), threeSeeds, {Method::Accelerated, 1000, 1e-8}, Execution());
  EXPECT_NEAR(solution.history.back().energy, 1.0 / 12 + 1.0 / 3, 1e-13);
}

} // namespace
} // namespace powercells::testing
