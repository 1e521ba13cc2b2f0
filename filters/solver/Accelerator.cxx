#include "solver/Accelerator.h"

#include "solver/Lloyd.h"

#include <algorithm>

namespace powercells {
namespace {

/// The farthest that a generator moves in one step, in sizes of its cell.
constexpr double longestMove = 0.25;
/// A step that fails is tried once more, this much shorter.
constexpr float backtrack = 0.3F;

constexpr int cellsPerBlock = 1 << 13;

} // namespace

template <int D>
Assessment Accelerator<D>::step(const Assessment& before) {
  if (stepsTaken_++ >= openingLloydSteps) {
    prepareModel();
    if (const std::optional<Assessment> after = tryQuasiNewtonStep(before)) {
      return *after;
    }
  }
  return takeLloydStep();
}

template <int D>
Assessment Accelerator<D>::takeLloydStep() {
  preconditioner_.reset();
  memory_.clear();
  nominalMasses_ = lloydStep(state_, evaluator_);
  return assess(state_, evaluator_.cost(), execution_);
}

template <int D>
void Accelerator<D>::noteNewMoments() {
  if (preconditioner_) {
    evaluateHere();
  }
}

template <int D>
void Accelerator<D>::evaluateHere() {
  here_.evaluate(
      state_, [&](int i) { return nominalMasses_[i]; }, evaluator_.cost(), units_, execution_);
}

template <int D>
void Accelerator<D>::prepareModel() {
  if (!preconditioner_) {
    const double cells = state_.size();
    units_ = {std::pow(evaluator_.density().domain().bounds().volume() / cells, 1.0 / D),
              evaluator_.density().totalMass() / cells};
    evaluateHere();
    preconditioner_.emplace(evaluator_.density().domain(), state_, here_, units_, execution_);
  }
}

/// The model holds only nearby, and only for cells that it can see.
template <int D>
void Accelerator<D>::restrainStep() {
  execution_.forEach(state_.size(), cellsPerBlock, [&](int i) {
    const CellMoments<D>& cell = state_.cell(i);
    auto step = step_.col(i);
    const double length = units_.length * step.template head<D>().norm();
    if (const double side = length / longestMove; side * side * (D == 3 ? side : 1) > cell.volume) {
      step *= static_cast<float>(
          std::min(1.0, std::max(longestMove * cell.size(), cell.toCentroid.norm()) / length));
    }
    const bool isFaint = cell.mass < 1e-12 * units_.mass;
    if (isFaint) {
      step.template head<D>() = (cell.toCentroid / units_.length).template cast<float>();
    }
    // Where f is straight Φ does not feel μ, which must follow m in order to notice a kink.
    if (isFaint || here_.massCompliance[i] == 0) {
      nominalMasses_[i] = cell.mass;
      step[D] = 0;
    }
    const double mostLost = nominalMasses_[i] - std::max(std::min(nominalMasses_[i], cell.mass) / 2,
                                                         1e-6 * nominalMasses_[i]);
    step[D] = std::max(step[D], static_cast<float>(-mostLost / units_.mass));
  });
}

template <int D>
void Accelerator<D>::scaleStep(float factor, float takenBefore) {
  execution_.forEach(state_.size(), cellsPerBlock, [&](int i) {
    Generator<D>& generator = state_.generators[i];
    const auto move = [&] {
      return units_.length * step_.col(i).template head<D>().template cast<double>();
    };
    generator.position -= takenBefore * move();
    step_.col(i) *= factor;
    generator.position += move();
    generator.weight = 0 - evaluator_.cost()(nominalMassAfterStep(i)).slope;
  });
  evaluator_.evaluate(state_);
}

/// Near a minimum the values differ by less than their rounding, but the slopes still tell.
template <int D>
bool Accelerator<D>::descends(const Assessment& before) const {
  const double rise = there_.value - here_.value;
  return std::abs(rise) > before.noise
             ? rise < 0
             : dot(step_, here_.gradient, execution_) + dot(step_, there_.gradient, execution_) < 0;
}

template <int D>
std::optional<Assessment> Accelerator<D>::tryQuasiNewtonStep(const Assessment& before) {
  const Cost& cost = evaluator_.cost();
  memory_.findStep(here_.gradient, *preconditioner_, step_);
  if (!std::isfinite(dot(step_, step_, execution_))) {
    return std::nullopt;
  }
  restrainStep();
  for (const bool isRetry : {false, true}) {
    scaleStep(isRetry ? backtrack : 1, isRetry ? 1 : 0);
    there_.evaluate(
        state_, [&](int i) { return nominalMassAfterStep(i); }, cost, units_, execution_);
    const Assessment after = assess(state_, cost, execution_);
    const bool losesCells = after.cellsWithMass < state_.size();
    if (descends(before) && after.energy <= before.energy + before.noise &&
        !(losesCells && cost.isNone())) {
      accept();
      if (!losesCells) {
        return after;
      }
      const std::vector<int> kept = evaluator_.settle(state_);
      memory_.keepColumns(kept);
      keepOnly(nominalMasses_, kept);
      evaluateHere();
      return assess(state_, cost, execution_);
    }
  }
  scaleStep(0, 1);
  return std::nullopt;
}

template <int D>
void Accelerator<D>::accept() {
  std::swap(here_, there_);
  Direction& change = there_.gradient;
  execution_.forEach(state_.size(), 8 * cellsPerBlock, [&](int i) {
    nominalMasses_[i] = nominalMassAfterStep(i);
    change.col(i) = here_.gradient.col(i) - change.col(i);
  });
  memory_.remember(step_, change, *preconditioner_);
}

template class Accelerator<2>;
template class Accelerator<3>;

} // namespace powercells
