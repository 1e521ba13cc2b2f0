#include "support/ThreadTeam.h"

#include <chrono>
#include <system_error>
#include <utility>

namespace powercells {
namespace {

using namespace std::chrono_literals;

/// Waking a thread takes about as long as many a loop, so a wait starts awake.
template <typename Condition>
void watchBrieflyFor(const Condition& condition) {
  const auto end = std::chrono::steady_clock::now() + 300us;
  while (!condition() && std::chrono::steady_clock::now() < end) {
    std::this_thread::yield();
  }
}

} // namespace

ThreadTeam::~ThreadTeam() {
  {
    const std::lock_guard lock(mutex_);
    isClosing_ = true;
  }
  jobPosted_.notify_all();
  for (std::thread& helper : helpers_) {
    helper.join();
  }
}

void ThreadTeam::hire(int helpers) {
  try {
    while (static_cast<int>(helpers_.size()) < helpers) {
      helpers_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    // Fewer threads give the same result.
  }
}

template <typename Work>
void ThreadTeam::attempt(const Work& work) {
  try {
    work();
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!hasFailed_.exchange(true)) {
      failure_ = std::current_exception();
    }
  }
}

void ThreadTeam::serve() {
  const auto isWanted = [this] { return vacancies_ > 0 || isClosing_; };
  while (true) {
    watchBrieflyFor(isWanted);
    std::unique_lock lock(mutex_);
    jobPosted_.wait(lock, isWanted);
    if (isClosing_) {
      return;
    }
    const int worker = vacancies_--;
    ++atWork_;
    lock.unlock();
    attempt([&] { (*job_)(worker); });
    lock.lock();
    --atWork_;
    helperDone_.notify_one();
  }
}

void ThreadTeam::run(int workers, const std::function<void(int)>& job,
                     const std::function<void()>& poll) {
  const auto start = std::chrono::steady_clock::now();
  hire(workers - 1);
  std::unique_lock lock(mutex_);
  isBusy_ = true;
  job_ = &job;
  vacancies_ = workers - 1;
  lock.unlock();
  for (int helper = 1; helper < workers; ++helper) {
    jobPosted_.notify_one();
  }
  attempt([&] { job(0); });

  const auto isDone = [this] { return atWork_ == 0; };
  lock.lock();
  vacancies_ = 0;
  lock.unlock();
  watchBrieflyFor(isDone);
  lock.lock();
  while (!helperDone_.wait_for(lock, 50ms, isDone)) {
    lock.unlock();
    attempt(poll);
    lock.lock();
  }
  isBusy_ = false;
  busyTime_ += std::chrono::steady_clock::now() - start;
  if (hasFailed_.exchange(false)) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

} // namespace powercells
