#include "medium/Medium.h"

#include "Cases.h"
#include "medium/Integrand.h"
#include "medium/Tessellation.h"
#include "solver/search/Solver.h"

namespace powercells::testing {
namespace {

[[noreturn]] void refuse() {
  throw std::logic_error("Algorithm 1 has no need of this");
}

/// Points of mass 1, divided by brute force, whose generators must stay on the line y = 0. It has
/// no diagram at all.
class PointsBesideARoad final : public Medium<2> {
public:
  explicit PointsBesideARoad(std::vector<Vector<2>> points) : points_(std::move(points)) {}

  const Domain<2>& domain() const override { return domain_; }
  std::unique_ptr<CellFinder<2>> newFinder() const override {
    return std::make_unique<Finder>(points_);
  }
  Vector<2> nearestAllowed(const Vector<2>& point) const override { return {point.x(), 0}; }

  Eigen::VectorXd weightsThatHideNone(const Generators<2>&) const override { refuse(); }
  const std::vector<DensityLevel>& levels() const override { refuse(); }
  std::vector<Vector<2>> draw(int, double, const Random&, const Execution&) const override {
    refuse();
  }
  Tessellation<2> tessellate(State<2>, const TessellationOptions&,
                             const Execution&) const override {
    refuse();
  }

  void addTo(Fingerprint&, const Execution&) const override { refuse(); }
  State<2> measuredWith(Integrand<2>, State<2>, const Execution&) const override { refuse(); }

private:
  class Finder final : public CellFinder<2> {
  public:
    explicit Finder(const std::vector<Vector<2>>& points) : points_(points) {}

    void measure(State<2>& state, const Execution& /*execution*/) override {
      std::vector<Moments<2>> sums(state.size());
      for (const Vector<2>& point : points_) {
        const auto isNearer = [&](const Generator<2>& a, const Generator<2>& b) {
          return (point - a.position).squaredNorm() - a.weight <
                 (point - b.position).squaredNorm() - b.weight;
        };
        const auto nearest =
            std::min_element(state.generators.begin(), state.generators.end(), isNearer);
        const Vector<2> step = point - nearest->position;
        sums[nearest - state.generators.begin()] += {1, step, step.squaredNorm()};
      }
      state.moments.cells.clear();
      state.moments.toTargets.clear();
      for (const Moments<2>& sum : sums) {
        state.moments.toTargets.emplace_back(
            state.moments.cells.emplace_back(sum, sum).toCentroid.x(), 0);
      }
    }

    void forget() override {}
    int generatorCount() const override { refuse(); }
    FaceIntegrals<2> integrateFaces(const FaceOptions&, const Execution&) override { refuse(); }
    void revive(const std::vector<Hidden>&, Generators<2>&, const Execution&) const override {
      refuse();
    }

  private:
    const std::vector<Vector<2>>& points_;
  };

  Domain<2> domain_{unitBox<2>()};
  std::vector<Vector<2>> points_;
};

TEST(Medium, OfAnotherKindServesTheSolverAsItIs) {
  const PointsBesideARoad towns({{0, 0.5}, {0.25, 0.25}, {0.75, 0}, {1, 1}});
  const Solution<2> solution = minimiseEnergy<2>(towns, Cost(), {{{0, 0}, 0}, {{0.25, 0}, 0}},
                                                 {Method::Lloyd, 5}, Execution());
  EXPECT_EQ(solution.state.generators[0].position, Vector<2>(0.125, 0));
  EXPECT_EQ(solution.state.generators[1].position, Vector<2>(0.875, 0));
  EXPECT_DOUBLE_EQ(solution.history.back().energy, 4 * 0.125 * 0.125 + 0.25 + 0.0625 + 1);
}

} // namespace
} // namespace powercells::testing
