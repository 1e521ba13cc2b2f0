#include "solver/descent/SurrogateDescent.h"

#include "solver/descent/ElasticPreconditioner.h"

#include <algorithm>

namespace powercells {
namespace {

/// The farthest that a generator moves in one step, in sizes of its cell.
constexpr double longestMove = 0.25;

/// A scale that lags saves algebra, and costs some steps.
template <int D>
int pairsPerScaleIn(const Medium<D>& medium) {
  return medium.traits().isCheapToMeasure ? 4 : 1;
}

constexpr int cellsPerBlock = 1 << 11;

/// Those of a mean cell.
template <int D>
Surrogate::Units unitsOf(const State<D>& state, const Execution& execution) {
  const Ranks& owners = execution.owners();
  const double cellCount = owners.sumOf(state.size());
  const auto mean = [&](const auto& quantityOf) {
    return execution.sumOverCells(state.size(), cellsPerBlock, quantityOf) / cellCount;
  };
  const double mass = mean([&](int i) { return state.cell(i).mass; });
  return {
      std::pow(mean([&](int i) { return state.cell(i).volume; }), 1.0 / state.moments.dimension),
      mass, mean([&](int i) { return state.meanStiffnessOf(i); }) / mass};
}

} // namespace

template <int D>
SurrogateDescent<D>::SurrogateDescent(State<D>& state, Evaluator<D>& evaluator,
                                      std::vector<double>& nominalMasses, int pinnedCount)
    : state_(state), evaluator_(evaluator), execution_(evaluator.execution()),
      nominalMasses_(nominalMasses), pinnedCount_(pinnedCount), units_(unitsOf(state, execution_)),
      memory_(execution_, pairsPerScaleIn(evaluator.medium())) {
  // A state that is pinned at its rim is small, and has no soft waves.
  if (pinnedCount > 0) {
    preconditioner_ = std::make_unique<LloydPreconditioner<D>>(state, here_, units_, execution_);
  } else {
    preconditioner_ = std::make_unique<ElasticPreconditioner<D>>(state, here_, units_, evaluator);
  }
  noteChange();
}

template <int D>
void SurrogateDescent<D>::noteChange() {
  here_.evaluate(
      state_, freeCount(), [&](int i) { return nominalMasses_[i]; }, evaluator_.cost(), units_,
      execution_);
}

template <int D>
std::optional<Assessment> SurrogateDescent<D>::step(const Assessment& before) {
  const Cost& cost = evaluator_.cost();
  preconditioner_->prepare(state_);
  memory_.findStep(here_.gradient, *preconditioner_, step_);
  if (std::isfinite(dot(step_, step_, execution_))) {
    restrainStep();
    for (const bool isRetry : {false, true}) {
      scaleStep(isRetry ? retryFactor() : 1, isRetry ? 1 : 0);
      there_.evaluate(
          state_, freeCount(), [&](int i) { return nominalMassAfterStep(i); }, cost, units_,
          execution_);
      const Assessment after = assess(state_, cost, execution_);
      const bool losesCells = after.lastingCells < before.lastingCells;
      const bool isAllowed = pinnedCount_ > 0 ? !losesCells
                                              : after.energy <= before.energy + before.noise &&
                                                    !(losesCells && cost.isNone());
      if (isAllowed && descends(before)) {
        accept();
        return losesCells ? settle() : after;
      }
    }
    scaleStep(0, 1);
  }
  memory_.clear();
  return std::nullopt;
}

/// The model holds only nearby, and only for cells that it can see.
template <int D>
void SurrogateDescent<D>::restrainStep() {
  // A region holds one slip, whose direction would be spoilt if only some cells were held back.
  if (pinnedCount_ > 0) {
    const double longest = step_.topRows<D>().colwise().norm().maxCoeff();
    step_ /= static_cast<float>(std::max(1.0, longest / longestMove));
  }
  execution_.forEach(freeCount(), cellsPerBlock, [&](int i) {
    const CellMoments<D>& cell = state_.cell(i);
    auto step = step_.col(i);
    if (state_.isFixed(i)) {
      step.head(cell.mass > 0 ? D : D + 1).setZero();
      if (cell.mass == 0) {
        return;
      }
    }
    const double length = units_.length * step.template head<D>().norm();
    if (const double side = length / longestMove;
        side * side * (state_.moments.dimension == 3 ? side : 1) > cell.volume) {
      step *= static_cast<float>(std::min(
          1.0, std::max(longestMove * state_.sizeOf(i), state_.toTarget(i).norm()) / length));
    }
    const bool isFaint = cell.mass < 1e-12 * units_.mass;
    if (isFaint) {
      step.template head<D>() = (state_.toTarget(i) / units_.length).template cast<float>();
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
void SurrogateDescent<D>::scaleStep(float factor, float takenBefore) {
  const Medium<D>& medium = evaluator_.medium();
  const Confinement<D> confinement = medium.confinement();
  const bool confines = confinement.hasARule();
  const Distance<D>& distance = medium.distance();
  if (confines && takenBefore == 0) {
    // On a surface every generator is held, and a cost of place leads it from its centroid too.
    const bool hasRim = state_.moments.dimension == D && evaluator_.cost().byPlace() == nullptr;
    starts_.resize(freeCount());
    execution_.forEach(freeCount(), 8 * cellsPerBlock, [&](int i) {
      starts_[i] = {state_.generators[i].position,
                    (hasRim ? 1.0 : 0.0) * (state_.cell(i).toCentroid - state_.toTarget(i))};
    });
  }
  execution_.forEach(freeCount(), confines ? 256 : cellsPerBlock, [&](int i) {
    Generator<D>& generator = state_.generators[i];
    const auto move = [&]() -> Vector<D> {
      return units_.length * step_.col(i).template head<D>().template cast<double>();
    };
    generator.position -= takenBefore * move();
    step_.col(i) *= factor;
    generator.position += move();
    if (confines && !state_.isFixed(i)) {
      // The model does not feel the force that holds a generator against a boundary, and would
      // lift it off. So it is pressed back, and the step that counts is the one that was allowed.
      const auto& [from, outward] = starts_[i];
      const Vector<D> pressed =
          move() + std::min(outward.norm(), 2 * move().norm()) * outward.normalized();
      generator.position = factor > 0 ? confinement.nearestTo(distance.moved(from, pressed)) : from;
      step_.col(i).template head<D>() =
          (distance.stepBetween(from, generator.position) / units_.length).template cast<float>();
    }
    generator.weight = 0 - evaluator_.cost()(nominalMassAfterStep(i), generator.position).slope;
  });
  evaluator_.evaluate(state_);
}

/// Where the slope along the step would vanish, if it were linear.
template <int D>
float SurrogateDescent<D>::retryFactor() const {
  const double start = dot(step_, here_.gradient, execution_);
  const double zero = start / (start - dot(step_, there_.gradient, execution_));
  return zero > 0 ? static_cast<float>(std::clamp(zero, 0.01, 0.3)) : 0.3F;
}

/// Near a minimum the values differ by less than their rounding, but the slopes still tell.
template <int D>
bool SurrogateDescent<D>::descends(const Assessment& before) const {
  const double rise = there_.value - here_.value;
  return std::abs(rise) > before.noise
             ? rise < 0
             : dot(step_, here_.gradient, execution_) + dot(step_, there_.gradient, execution_) < 0;
}

template <int D>
void SurrogateDescent<D>::accept() {
  std::swap(here_, there_);
  Direction& change = there_.gradient;
  execution_.forEach(freeCount(), 8 * cellsPerBlock, [&](int i) {
    nominalMasses_[i] = nominalMassAfterStep(i);
    change.col(i) = here_.gradient.col(i) - change.col(i);
  });
  memory_.remember(step_, change, *preconditioner_);
}

template <int D>
Assessment SurrogateDescent<D>::settle() {
  const std::vector<int> kept = evaluator_.settle(state_);
  memory_.keepColumns(kept);
  keepOnly(nominalMasses_, kept);
  noteChange();
  return assess(state_, evaluator_.cost(), execution_);
}

template class SurrogateDescent<2>;
template class SurrogateDescent<3>;

} // namespace powercells
