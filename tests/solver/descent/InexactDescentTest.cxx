#include "Densities.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Solver.h"

namespace powercells::testing {
namespace {

/// Waves on the unit box, with a void, in voxels that are not cubes.
Image<3> wavyVolume(bool isPointData, double scale) {
  Image<3> image{Vector<3>::Zero(), {1.0 / 24, 1.0 / 48, 1.0 / 30}, {24, 48, 30}, isPointData, {}};
  for (int row = 0; row < image.rowCount(); ++row) {
    for (GridIndex<3> at = rowStart<3>(row, image.samples()); at[0] < image.rowLength(); ++at[0]) {
      const Eigen::Array3d waves = (6.3 * image.fromGrid(at.cast<double>())).array().sin();
      image.values.push_back(scale * std::max(0.0, 2 + waves.sum()));
    }
  }
  return image;
}

/// Summed over the cells, in masses and first moments.
double gapBetween(const State<3>& a, const State<3>& b) {
  double gap = 0;
  for (int i = 0; i < a.size(); ++i) {
    const Vector<3> step = a.generators[i].position - b.generators[i].position;
    const Moments<3> other = b.cell(i).moments().movedBy(step);
    gap += std::abs(a.cell(i).mass - other.mass) + (a.cell(i).moments().first - other.first).norm();
  }
  return gap;
}

TEST(Estimator, ErrsByASmallShareOfTheChange) {
  const Execution execution;
  for (int trial = 0; trial < 12 * stress(); ++trial) {
    Random random(trial);
    const ConvexMedium<3> medium = imageMedium(
        wavyVolume(trial % 2 == 0, std::pow(1e40, trial % 3 - 1)), anyDomain<3>(random));
    State<3> start(anyGenerators<3>(8 + below(60, random), 0.002, random));
    medium.newFinder()->measure(start, execution);
    const auto estimator = medium.newEstimator(start.size(), execution);
    for (const double stride : {1e-8, 1e-3, 0.3}) {
      estimator->anchor(start, execution);
      State<3> moved = start;
      for (int step = 0; step < 3; ++step) {
        for (Generator<3>& generator : moved.generators) {
          generator.position += stride * (anyPoint<3>(random).array() - 0.5).matrix();
          generator.weight += 0.1 * stride * random.uniform();
        }
        estimator->measure(moved, execution);
      }
      State<3> truth = moved;
      medium.newFinder()->measure(truth, execution);
      EXPECT_LT(gapBetween(moved, truth), (stride < 0.1 ? 0.02 : 0.05) * gapBetween(start, truth))
          << trial << ' ' << stride;
    }
  }
}

TEST(InexactDescent, LeadsToAFixedPointOfTheTrueDensity) {
  Random random(0);
  Image<3> noise{Vector<3>::Zero(), Vector<3>::Constant(1.0 / 64), {64, 64, 64}, false, {}};
  for (int k = 0; k < noise.voxels.prod(); ++k) {
    noise.values.push_back(random.uniform() * (1 + k % 64));
  }
  for (const auto& [image, size] : {std::pair(noise, 6), std::pair(wavyVolume(true, 1), 30)}) {
    const ConvexMedium<3> medium = imageMedium(image, Domain<3>(unitBox<3>()));
    const Cost cost = Cost::entropy().withLambda(idealLambda(medium, Cost::entropy(), size));
    // Now and then the estimates give way to true steps early.
    int mostlyEstimated = 0;
    for (int start = 0; start < 3; ++start) {
      const Solution<3> solution = minimiseEnergy(medium, cost, anyGenerators<3>(size, 0, random),
                                                  {Method::Accelerated, 100, 1e-7}, Execution());
      const Solution<3> again =
          minimiseEnergy(medium, cost, solution.state.generators, {Method::Lloyd, 0}, Execution());
      EXPECT_LE(again.history[0].residual, 1.01e-7);
      mostlyEstimated += solution.history.back().evaluations > 4L * count(solution.history) ? 1 : 0;
    }
    EXPECT_GE(mostlyEstimated, 2);
  }
}

} // namespace
} // namespace powercells::testing
