#include "solver/search/Search.h"

#include "solver/descent/Descent.h"
#include "solver/energy/IdealCells.h"
#include "solver/search/Reseeding.h"

namespace powercells {
namespace {

/// Gives every process the shares of the others.
template <int D>
void exchange(std::vector<Trial<D>>& trials, const Ranks& ranks) {
  const Ranks::Share share = ranks.shareOf(count(trials));
  const auto exchangeValue = [&](const auto& valueOf) {
    std::vector<std::decay_t<decltype(valueOf(trials[0]))>> values;
    for (int k = share.begin; k < share.end; ++k) {
      values.push_back(valueOf(trials[k]));
    }
    values = ranks.gather(values);
    for (int k = 0; k < count(trials); ++k) {
      valueOf(trials[k]) = values[k];
    }
  };
  const auto exchangeList = [&](const auto& listOf) {
    std::vector<int> sizes;
    std::decay_t<decltype(listOf(trials[0]))> items;
    for (int k = share.begin; k < share.end; ++k) {
      sizes.push_back(count(listOf(trials[k])));
      items.insert(items.end(), listOf(trials[k]).begin(), listOf(trials[k]).end());
    }
    sizes = ranks.gather(sizes);
    items = ranks.gather(std::move(items));
    auto next = items.begin();
    for (int k = 0; k < count(trials); next += sizes[k++]) {
      listOf(trials[k]).assign(next, next + sizes[k]);
    }
  };
  exchangeValue([](Trial<D>& one) -> Assessment& { return one.now; });
  exchangeValue([](Trial<D>& one) -> int& { return one.evaluations; });
  exchangeValue([](Trial<D>& one) -> SeedId& { return one.state.idCount; });
  exchangeValue([](Trial<D>& one) -> int& { return one.state.fixedCount; });
  exchangeValue([](Trial<D>& one) -> int& { return one.state.moments.dimension; });
  exchangeList(
      [](Trial<D>& one) -> std::vector<Vector<D>>& { return one.state.moments.toTargets; });
  exchangeList(
      [](Trial<D>& one) -> std::vector<Stiffness<D>>& { return one.state.moments.stiffnesses; });
  exchangeList([](Trial<D>& one) -> Generators<D>& { return one.state.generators; });
  exchangeList([](Trial<D>& one) -> std::vector<SeedId>& { return one.state.seedIds; });
  exchangeList([](Trial<D>& one) -> std::vector<double>& { return one.state.prices; });
  exchangeList(
      [](Trial<D>& one) -> std::vector<CellMoments<D>>& { return one.state.moments.cells; });
}

} // namespace

template <int D>
Search<D>::Search(const Medium<D>& medium, const Cost& cost, Trial<D> start, int mostSteps,
                  Turnover turnover, const Demand* demand, Observer observer,
                  const Execution& execution)
    : medium_(medium), cost_(cost), execution_(execution), best_(std::move(start)),
      mostSteps_(mostSteps), turnover_(turnover), demand_(demand),
      mostIdle_(idleCountOf(best_.state)), observer_(std::move(observer)),
      idealCount_(best_.state.size()) {
  if (variesCount() && medium.confinement().list() == nullptr) {
    // A λ that is far too small must not turn a small problem into a huge one.
    const double ideal = std::min(idealCellCount(medium, cost), std::max(4 * idealCount_, 1e4));
    const State<D> many(Generators<D>(std::lround(ideal), best_.state.generators[0]));
    idealCount_ = medium.canDivideAmong(many) ? ideal : idealCount_;
  }
}

template <int D>
void Search<D>::relax(Trial<D>& trial, int steps, double tolerance, const Random& random,
                      const Execution& execution) const {
  const int size = trial.state.size();
  medium_.confinement().confine(trial.state, execution);
  if (!medium_.canDivideAmong(trial.state) || (turnover_ == Turnover::None && size < idealCount_)) {
    trial.now.energy = infinity;
    return;
  }
  Descent<D> descent(medium_, cost_, std::move(trial.state), Method::Accelerated, random,
                     execution);
  for (int left = std::min(steps, mostSteps_); left > 0 && !descent.hasConverged(tolerance);) {
    left -= descent.step(tolerance, left);
  }
  trial = {descent.takeState(), descent.now(), trial.evaluations + descent.evaluations()};
  if ((turnover_ == Turnover::None && trial.now.lastingCells < size) ||
      idleCountOf(trial.state) > mostIdle_) {
    trial.now.energy = infinity;
  }
}

template <int D>
void Search<D>::forEach(std::vector<Trial<D>>& trials,
                        const std::function<void(int, const Execution&)>& work) const {
  const Ranks& ranks = execution_.ranks();
  if (ranks.size() > 1 && medium_.traits().isDistributed) {
    for (int k = 0; k < count(trials); ++k) {
      work(k, execution_);
    }
    return;
  }
  const Execution alone = execution_.alone();
  const Ranks::Share share = ranks.shareOf(count(trials));
  const bool areSmall = std::max<double>(idealCount_, best_.state.size()) < 20'000;
  execution_.forEach(share.size(), areSmall ? 1 : count(trials),
                     [&](int k) { work(share.begin + k, alone); });
  if (ranks.size() > 1) {
    exchange(trials, ranks);
    for (Trial<D>& trial : trials) {
      trial.state.moments.distance = best_.state.moments.distance;
    }
  }
}

template <int D>
void Search<D>::conclude(std::vector<Trial<D>>& trials) {
  int evaluations = 0;
  for (Trial<D>& trial : trials) {
    evaluations += std::exchange(trial.evaluations, 0);
    if (trial.isBelow(best_)) {
      const auto distance = best_.state.moments.distance;
      best_ = trial;
      // A start that waits for its next round has dropped its moments.
      best_.state.moments.distance = distance;
    }
  }
  observer_(best_, evaluations);
}

template class Search<2>;
template class Search<3>;

} // namespace powercells
