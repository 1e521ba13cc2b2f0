#include "solver/Search.h"

#include "solver/Descent.h"
#include "solver/IdealCells.h"

namespace powercells {

template <int D>
Search<D>::Search(const Density<D>& density, const Cost& cost, Candidate<D> start, int mostSteps,
                  Observer observer, const Execution& execution)
    : density_(density), cost_(cost), execution_(execution), best_(std::move(start)),
      mostSteps_(mostSteps), observer_(std::move(observer)), idealCount_(best_.state.size()) {
  if (!cost.isNone()) {
    // A λ that is far too small must not turn a small problem into a huge one.
    idealCount_ = std::min(idealCellCount(density, cost), std::max(4 * idealCount_, 1e4));
  }
}

template <int D>
void Search<D>::relax(Candidate<D>& candidate, int steps, double tolerance, const Random& random,
                      const Execution& execution) const {
  Descent<D> descent(density_, cost_, std::move(candidate.state), Method::Accelerated, random,
                     execution);
  for (int step = 0; step < std::min(steps, mostSteps_) && !descent.hasConverged(tolerance);
       ++step) {
    descent.step(tolerance);
  }
  candidate = {descent.takeState(), descent.now(), candidate.evaluations + descent.evaluations()};
}

template <int D>
void Search<D>::forEachJob(int jobCount, const std::function<void(int)>& job) const {
  const bool areSmall = std::max<double>(idealCount_, best_.state.size()) < 20'000;
  execution_.forEach(jobCount, areSmall ? 1 : jobCount, job);
}

template <int D>
void Search<D>::conclude(std::vector<Candidate<D>>& candidates) {
  int evaluations = 0;
  for (Candidate<D>& candidate : candidates) {
    evaluations += std::exchange(candidate.evaluations, 0);
    if (candidate.isBelow(best_)) {
      best_ = candidate;
    }
  }
  observer_(best_, evaluations);
}

template class Search<2>;
template class Search<3>;

} // namespace powercells
