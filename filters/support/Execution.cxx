#include "support/Execution.h"

#include "support/Error.h"
#include "support/System.h"
#include "support/ThreadTeam.h"

#include <algorithm>
#include <atomic>
#include <climits>
#include <cmath>
#include <utility>

namespace powercells {
namespace {

int mostThreads() {
  return static_cast<int>(
      std::min(static_cast<double>(usableCores().size()), std::ceil(coreQuota())));
}

} // namespace

Execution::Execution(int threads, Observer observer, const Ranks& ranks)
    : threads_(threads == 1 ? 1 : std::min(threads > 0 ? threads : INT_MAX, mostThreads())),
      observer_(std::move(observer)), ranks_(&ranks), ranksOnHost_(ranks.sumOnHost(1)),
      team_(threads_ > 1 ? std::make_shared<ThreadTeam>() : nullptr) {}

void Execution::checkpoint() const {
  const bool mayAsk = observer_.wantsAbort && (!team_ || team_->isOwner());
  if ((team_ && team_->hasFailed()) || (mayAsk && observer_.wantsAbort())) {
    throw Aborted();
  }
  if (isLate() && ranks_->size() == 1) {
    throw OutOfTime();
  }
}

bool Execution::isLate() const {
  return timeLimit_ > 0 &&
         std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count() >
             timeLimit_;
}

void Execution::report(double fraction, const std::string& stage) const {
  if (observer_.showProgress) {
    observer_.showProgress(fraction, stage);
  }
  checkpoint();
  if (timeLimit_ > 0 && ranks_->sumOf(isLate() ? 1 : 0) > 0) {
    throw OutOfTime();
  }
}

Execution Execution::alone() const {
  Execution own = *this;
  own.ranks_ = own.owners_ = &oneRank;
  own.timeLimit_ = ranks_->size() == 1 ? timeLimit_ : 0;
  return own;
}

Execution Execution::divided() const {
  Execution all = *this;
  all.owners_ = ranks_;
  return all;
}

Execution Execution::part(double from, double to) const {
  Execution stage = *this;
  if (const auto& show = observer_.showProgress) {
    stage.observer_.showProgress = [=](double fraction, const std::string& name) {
      show(from + fraction * (to - from), name);
    };
  }
  return stage;
}

void Execution::forEachBlock(int items, int blockSize,
                             const std::function<void(const Block&)>& body) const {
  const int blocks = blockCount(items, blockSize);
  std::atomic<int> next = 0;
  const auto work = [&](int worker) {
    for (int index = next++; index < blocks; index = next++) {
      checkpoint();
      const int begin = index * blockSize;
      body({index, begin, begin + std::min(blockSize, items - begin), worker});
    }
  };
  if (blocks < 2 || !team_ || team_->isBusy()) {
    work(0);
    return;
  }
  team_->run(std::min(threads_, blocks), std::cref(work), [this] { checkpoint(); });
}

std::chrono::duration<double> Execution::sharedTime() const {
  return team_ ? team_->busyTime() : std::chrono::duration<double>();
}

} // namespace powercells
