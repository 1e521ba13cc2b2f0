#include "solver/Accelerator.h"

#include "solver/Lloyd.h"
#include "support/CompensatedSum.h"

#include <algorithm>

namespace powercells {
namespace {

/// A random start is far from quadratic, and Algorithm 1 is then as quick as anything.
constexpr int openingLloydSteps = 10;

} // namespace

template <int D>
Assessment Accelerator<D>::step(State<D>& state, const Assessment& before) {
  if (stepsTaken_++ >= openingLloydSteps) {
    if (const std::optional<Assessment> after = tryQuasiNewtonStep(state, before)) {
      return *after;
    }
  }
  return takeLloydStep(state);
}

template <int D>
typename Accelerator<D>::Point Accelerator<D>::pointAt(const State<D>& state,
                                                       std::vector<double> nominalMasses) const {
  Point point{std::move(nominalMasses), 0, Eigen::MatrixXd(D + 1, state.size()),
              Eigen::MatrixXd(D + 1, state.size())};
  CompensatedSum value;
  for (int i = 0; i < state.size(); ++i) {
    const CellMoments<D>& cell = state.cell(i);
    const double excess = cell.mass - point.nominalMasses[i];
    const Jet f = evaluator_.cost()(point.nominalMasses[i]);
    value += cell.transport + f.value + f.slope * excess;
    point.gradient.col(i).template head<D>() = -2 * cell.mass * cell.toCentroid;
    point.gradient(D, i) = f.curvature * excess;
    point.lloydScale.col(i).template head<D>().setConstant(1 / (2 * cell.mass));
    point.lloydScale(D, i) = f.curvature < 0 ? -1 / f.curvature : 0;
  }
  point.value = value.value();
  return point;
}

template <int D>
Assessment Accelerator<D>::takeLloydStep(State<D>& state) {
  std::vector<double> nominalMasses = lloydStep(state, evaluator_);
  here_ = pointAt(state, std::move(nominalMasses));
  memory_.clear();
  return assess(state, evaluator_.cost(), evaluator_.execution());
}

/// The model holds only nearby, so no cell may move or grow by much in one step.
template <int D>
void Accelerator<D>::restrain(Eigen::MatrixXd& step, const State<D>& state) const {
  constexpr double cap = 0.25;
  for (int i = 0; i < state.size(); ++i) {
    const CellMoments<D>& cell = state.cell(i);
    const double nominal = here_.nominalMasses[i];
    const double reach = std::max(cap * cell.size(), cell.toCentroid.norm());
    const double length = step.col(i).template head<D>().norm();
    if (length > reach) {
      step.col(i) *= reach / length;
    }
    step(D, i) = std::max(step(D, i), std::min(nominal, cell.mass) / 2 - nominal);
  }
}

template <int D>
std::vector<double> Accelerator<D>::moveTrial(const State<D>& state, const Eigen::MatrixXd& step) {
  trial_.generators = state.generators;
  trial_.seedIds = state.seedIds;
  std::vector<double> nominalMasses(state.size());
  for (int i = 0; i < state.size(); ++i) {
    // Where f is straight Φ does not feel μ, which must follow m in order to notice a kink.
    const bool isStraight = here_.lloydScale(D, i) == 0;
    nominalMasses[i] = isStraight ? state.cell(i).mass : here_.nominalMasses[i] + step(D, i);
    trial_.generators[i].position += step.col(i).template head<D>();
    trial_.generators[i].weight = 0 - evaluator_.cost()(nominalMasses[i]).slope;
  }
  return nominalMasses;
}

template <int D>
std::optional<Assessment> Accelerator<D>::tryQuasiNewtonStep(State<D>& state,
                                                             const Assessment& before) {
  const Cost& cost = evaluator_.cost();
  Eigen::MatrixXd step = memory_.step(here_.gradient, [&](const Eigen::MatrixXd& gradient) {
    return Eigen::MatrixXd(here_.lloydScale.cwiseProduct(gradient));
  });
  if (!step.allFinite()) {
    return std::nullopt;
  }
  restrain(step, state);
  constexpr int tries = 2;
  for (int attempt = 0; attempt < tries; ++attempt, step *= 0.3) {
    std::vector<double> nominalMasses = moveTrial(state, step);
    evaluator_.evaluate(trial_);
    const bool losesCells = count(trial_.indicesWithMass()) < state.size();
    if (losesCells && cost.isNone()) {
      continue;
    }
    Point there = pointAt(trial_, std::move(nominalMasses));
    Assessment after = assess(trial_, cost, evaluator_.execution());
    // Near a minimum the values differ by less than their rounding, but the slopes still tell.
    const double rise = there.value - here_.value;
    const bool descends =
        std::abs(rise) > before.noise ? rise < 0 : dot(step, here_.gradient + there.gradient) < 0;
    if (!descends || !(after.energy <= before.energy + before.noise)) {
      continue;
    }
    memory_.remember(std::move(step), there.gradient - here_.gradient);
    std::swap(state, trial_);
    here_ = std::move(there);
    if (losesCells) {
      const std::vector<int> kept = evaluator_.settle(state);
      memory_.keepColumns(kept);
      keepOnly(here_.nominalMasses, kept);
      here_ = pointAt(state, std::move(here_.nominalMasses));
      after = assess(state, cost, evaluator_.execution());
    }
    return after;
  }
  return std::nullopt;
}

template class Accelerator<2>;
template class Accelerator<3>;

} // namespace powercells
