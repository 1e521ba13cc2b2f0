#include "density/UniformDensity.h"
#include "diagram/Coincidence.h"
#include "fuzz/Choices.h"
#include "fuzz/Invariants.h"
#include "medium/Tessellation.h"
#include "medium/convex/ConvexMedium.h"
#include "medium/curved/CurvedMedium.h"
#include "solver/search/Solver.h"
#include "solver/transport/MassFit.h"

namespace powercells::testing {
namespace {

/// A box in the plane or in space, which may be periodic, or a part of the globe. Its generators
/// are on a coarse grid, or a hair off it, so that they tie or lie opposite each other.
template <int D>
struct CurvedProblem {
  explicit CurvedProblem(Choices& choices) {
    const double exponent = choices.oneOf({1.0, 2.0, 1.5, 3.0, 8.0});
    const int kind = choices.below(8);
    const bool isOnGlobe = D == 2 && kind >= 4;
    Periodicity<D> periodic{};
    for (int axis = 0; axis < D; ++axis) {
      periodic[axis] = !isOnGlobe && (kind >> axis & 1) != 0;
      box.max()[axis] = isOnGlobe ? (kind < 7 ? 180.0 : 40.0) / (1 + axis) : 1;
      box.min()[axis] = isOnGlobe ? -box.max()[axis] : 0;
    }
    metric = Metric(exponent, isOnGlobe ? std::optional(Graticule()) : std::nullopt);
    medium = curvedMedium<D>(std::make_shared<ConvexMedium<D>>(
                                 std::make_unique<UniformDensity<D>>(Domain<D>(box, periodic))),
                             {metric, D == 2 ? 1e-8 : 1e-2}, Execution());
    const int steps = 1 + choices.below(8);
    const double hair = choices.flip() ? std::pow(10.0, -2 - choices.below(6)) : 0;
    Random random(choices.below(256));
    do {
      const Vector<D> shares = Vector<D>::NullaryExpr(
          [&] { return std::abs(choices.below(steps + 1) - hair * random.uniform()) / steps; });
      const Vector<D> place = box.min() + shares.cwiseProduct(box.sizes());
      const double radius = std::max(0, choices.below(8) - 4) * size() / (4 * steps);
      const auto isThere = [&](const Generator<D>& other) {
        return distanceBetween(other.position, place) < 1e-9 * size();
      };
      if (std::none_of(generators.begin(), generators.end(), isThere)) {
        generators.push_back({place, metric.costOf(radius)});
      }
    } while (choices.areLeft() && count(generators) < (D == 2 ? 12 : 3));
  }

  double size() const { return metric.unit() * box.sizes()[1]; }

  double distanceBetween(const Vector<D>& a, const Vector<D>& b) const {
    Vector<D> step = metric.stepBetween(a, b);
    for (int axis = 0; axis < D; ++axis) {
      step[axis] -= medium->domain().periodic()[axis] ? std::round(step[axis]) : 0;
    }
    return metric.isOnGlobe() ? std::sqrt(metric.squaredLengthOf(
                                    (metric.spotOf(a) - metric.spotOf(b)).squaredNorm()))
                              : step.norm();
  }

  Box<D> box;
  Metric metric;
  std::unique_ptr<OutputMedium<D>> medium;
  Generators<D> generators;
};

/// Each cell has the places that it clearly wins, and none that it clearly loses.
template <int D>
void checkAgainstSamples(const CurvedProblem<D>& problem, const State<D>& state) {
  constexpr int sampleCount = 2000;
  const Generators<D>& all = problem.generators;
  std::vector<double> surely(all.size());
  std::vector<double> possibly(all.size());
  std::vector<double> powers(all.size());
  Random random(0);
  double total = 0;
  for (int k = 0; k < sampleCount; ++k) {
    const Vector<D> shares = Vector<D>::NullaryExpr([&] { return random.uniform(); });
    const Vector<D> place = problem.box.min() + shares.cwiseProduct(problem.box.sizes());
    std::transform(all.begin(), all.end(), powers.begin(), [&](const Generator<D>& generator) {
      return problem.metric.costOf(problem.distanceBetween(generator.position, place)) -
             generator.weight;
    });
    const double least = *std::min_element(powers.begin(), powers.end());
    const auto contends = [&](double power) { return power <= least + 1e-9 * std::abs(least); };
    const double share = problem.metric.scalesAt(place).prod();
    for (int i = 0; i < count(all); ++i) {
      possibly[i] += contends(powers[i]) ? share : 0;
      surely[i] += contends(powers[i]) && std::count_if(powers.begin(), powers.end(), contends) == 1
                       ? share
                       : 0;
    }
    total += share;
  }
  double sum = 0;
  for (int i = 0; i < state.size(); ++i) {
    const double share = state.cell(i).volume / problem.medium->totalMass();
    require(share > surely[state.seedIds[i]] / total - 0.05 &&
                share < possibly[state.seedIds[i]] / total + 0.05,
            "the sampled volume");
    require(state.cell(i).transport >= 0 && state.cell(i).toCentroid.allFinite(), "sane moments");
    sum += share;
  }
  require(std::abs(sum - 1) < (D == 2 ? 1e-6 : 0.03), "the volume");
}

template <int D>
void checkCurvedProblem(Choices& choices) {
  const int recipe = choices.below(16);
  const CurvedProblem<D> problem(choices);
  const OutputMedium<D>& medium = *problem.medium;
  if (D == 2 && recipe < 2) {
    const History history = minimiseEnergy(medium, Cost(), problem.generators,
                                           {static_cast<Method>(recipe), 4, 1e-9}, Execution())
                                .history;
    for (int row = 1; row < count(history); ++row) {
      require(history[row].energy <= (1 + 1e-6) * history[row - 1].energy, "falling energy");
    }
    return;
  }
  if (D == 2 && recipe == 2) {
    const int size = count(problem.generators);
    const Eigen::VectorXd targets = Eigen::VectorXd::Constant(size, medium.totalMass() / size);
    const History history =
        fitMasses(medium, Cost(), problem.generators, targets, {1e-4, 5, 2}, Execution()).history;
    return require(std::isfinite(history.back().energy + history.back().residual), "a finite fit");
  }
  const Tessellation<D> cells =
      medium.tessellate(State<D>(problem.generators),
                        {D == 2 ? OutputType::Simplices : OutputType::Cells}, Execution());
  checkAgainstSamples(problem, cells.state);
  if constexpr (D == 2) {
    double area = 0;
    for (int k = 0; cells.pieces && k < cells.pieces->size(); ++k) {
      cells.pieces->template forEachSimplexOf<3>(
          k, [&](const Corners<2, 3>& corners) { area += std::abs(measureOf<2, 3>(corners)); });
    }
    require(std::abs(area / problem.box.volume() - 1) < 1e-4, "a drawing with no gap or overlap");
  }
}

} // namespace

void checkCurved(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  choices.below(32) == 31 ? checkCurvedProblem<3>(choices) : checkCurvedProblem<2>(choices);
}

} // namespace powercells::testing
