#include "solver/energy/Evaluator.h"

#include "solver/energy/IdealCells.h"
#include "solver/energy/Siting.h"
#include "support/Error.h"

#include <cassert>
#include <numeric>

namespace powercells {

template <int D>
void Evaluator<D>::evaluate(State<D>& state) {
  for (const Generator<D>& generator : state.generators) {
    if (!std::isfinite(generator.weight)) {
      throw InputError("The slope of the cost overflows at the mass of a cell. Lower `Lambda`, or "
                       "rescale the density.");
    }
  }
  // A step may miss its candidate by rounding, and a generator that is planted again has none.
  if (const CandidateSites<D>* list = medium_.confinement().list()) {
    list->snap(state);
  }
  unsettled_.reset();
  state.moments.toTargets.clear();
  finder_->measure(state, execution_);
  assert(state.isMeasured());
  // At a kink of the transport, only a search can tell that a generator is at rest.
  if (!medium_.traits().isSmooth && medium_.confinement().list() == nullptr) {
    finder_->findCentroids(state, execution_);
  }
  aimAtTheBestSites(state, wholeCost_, medium_, *finder_, execution_);
  state.pinFixed();
  evaluations_ += finder_->diagramCount();
}

template <int D>
void Evaluator<D>::chargeConvexPart(State<D>& state) {
  if (wholeCost_.isConcave()) {
    return;
  }
  const Cost convex = wholeCost_.convexPart();
  finder_->charge([convex](double mass, const Vector<D>& place) { return convex(mass, place); });
  state.prices.resize(state.size());
  for (int i = 0; i < state.size(); ++i) {
    const Jet own = convex(state.cell(i).mass, state.generators[i].position);
    state.generators[i].weight += own.slope;
    state.prices[i] += own.slope;
    state.moments.convexEnergy += own.value;
  }
}

/// What is beyond the slope at a limit is that limit's price.
template <int D>
State<D> Evaluator<D>::withTrueWeights(State<D> state) const {
  const Cost convex = wholeCost_.convexPart();
  for (int i = 0; i < state.size() && !wholeCost_.isConcave(); ++i) {
    auto& [place, weight] = state.generators[i];
    const auto [least, most] = medium_.massRangeOf(state.seedIds[i], place);
    const double share =
        std::min(std::max(state.prices[i], convex(least, place).slope),
                 most < medium_.totalMass() ? convex(most, place).slope : infinity);
    weight -= share;
    state.prices[i] -= share;
  }
  state.moments.convexEnergy = 0;
  return state;
}

template <int D>
FaceIntegrals<D> Evaluator<D>::facesOf(State<D>& state, const FaceOptions& options) {
  if (finder_->generatorCount() != state.size()) {
    evaluate(state);
  }
  return finder_->integrateFaces(options, execution_);
}

template <int D>
void Evaluator<D>::findCentroids(State<D>& state) {
  if (!state.moments.areCentroidsApproximate) {
    return;
  }
  if (finder_->generatorCount() != state.size() && !unsettled_) {
    evaluate(state);
  }
  State<D>& measured = unsettled_ ? *unsettled_ : state;
  finder_->findCentroids(measured, execution_);
  aimAtTheBestSites(measured, wholeCost_, medium_, *finder_, execution_);
  measured.pinFixed();
  if (unsettled_) {
    measured.keep(measured.indicesThatLast(execution_));
    state.moments = std::move(measured.moments);
    unsettled_.reset();
  }
}

template <int D>
bool Evaluator<D>::replant(State<D>& state) {
  std::vector<int> lost;
  std::vector<SeedId> ids;
  for (int i = 0; i < state.size(); ++i) {
    if (!state.lasts(i)) {
      lost.push_back(i);
      ids.push_back(state.seedIds[i]);
    }
  }
  if (!execution_.owners().isTrueOnAny(!lost.empty())) {
    return false;
  }
  // Without weights, a new generator within the mass takes some, and is nearer to all it takes.
  const std::vector<Vector<D>> places =
      sampleSeedsFor(ids, medium_, cost_, random_.fork(evaluations_), execution_);
  for (int k = 0; k < count(lost); ++k) {
    state.generators[lost[k]] = {places[k], 0};
  }
  return true;
}

template <int D>
std::vector<int> Evaluator<D>::settle(State<D>& state) {
  // A second try is rare: it takes a new generator that leaves an old one nothing.
  constexpr int plantings = 20;
  for (int tried = 0; cost_.isNone() && tried < plantings && replant(state); ++tried) {
    evaluate(state);
  }
  std::vector<int> survivors(state.size());
  std::iota(survivors.begin(), survivors.end(), 0);
  const Ranks& owners = execution_.owners();
  for (std::vector<int> kept = state.indicesThatLast(execution_);
       owners.isTrueOnAny(count(kept) < state.size()); kept = state.indicesThatLast(execution_)) {
    if (!owners.isTrueOnAny(!kept.empty())) {
      throw InputError(
          state.moments.unservedMass > 0
              ? "No cell serves any mass. Move the seeds nearer to it, raise `Reach`, or lower "
                "`Lambda`."
              : "Every cell is too small for its mass to be measured. Use fewer seeds, or "
                "a domain that fits the mass more closely.");
    }
    const int cellsBefore = state.cellCount();
    if (state.moments.areCentroidsApproximate) {
      unsettled_ = state;
    }
    state.keep(kept);
    keepOnly(survivors, kept);
    if (owners.isTrueOnAny(state.cellCount() < cellsBefore)) {
      evaluate(state);
    }
  }
  return survivors;
}

template class Evaluator<2>;
template class Evaluator<3>;

} // namespace powercells
