#include "support/Execution.h"

#include "support/Error.h"

#include <vtkSMPTools.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace powercells {
namespace {

int availableThreads() {
#ifdef __linux__
  // Batch systems and MPI launchers confine a process to fewer cores than the machine has.
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return CPU_COUNT(&allowed);
  }
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

/// Calls work(0), ..., work(workers - 1) on threads of their own, and waits for them.
void runWorkers(int workers, const std::function<void(int)>& work) {
  std::vector<std::exception_ptr> failures(workers);
  // Debian's VTK is sequential unless asked; the scope restores the user's setting.
  vtkSMPTools::LocalScope(vtkSMPTools::Config(workers, "STDThread", false), [&] {
    vtkSMPTools::For(0, workers, 1, [&](vtkIdType first, vtkIdType last) {
      for (auto worker = static_cast<int>(first); worker < last; ++worker) {
        try {
          work(worker);
        } catch (...) {
          failures[worker] = std::current_exception();
        }
      }
    });
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

} // namespace

Execution::Execution(int threads, Observer observer)
    : threads_(threads > 0 ? std::min(threads, availableThreads()) : availableThreads()),
      observer_(std::move(observer)) {}

void Execution::checkpoint() const {
  if (observer_.wantsAbort && observer_.wantsAbort()) {
    throw Aborted();
  }
}

void Execution::report(double fraction, const std::string& stage) const {
  if (observer_.showProgress) {
    observer_.showProgress(fraction, stage);
  }
  checkpoint();
}

void Execution::forEachBlock(int items, int blockSize,
                             const std::function<void(const Block&)>& body) const {
  using Clock = std::chrono::steady_clock;
  const int blocks = blockCount(items, blockSize);
  std::atomic<int> next = 0;
  // Only the calling thread may ask about an abort, so the workers hand back at intervals.
  while (next < blocks) {
    checkpoint();
    const auto handBack = Clock::now() + std::chrono::milliseconds(200);
    const auto work = [&](int worker) {
      for (int index = next++; index < blocks; index = next++) {
        const int begin = index * blockSize;
        body({index, begin, begin + std::min(blockSize, items - begin), worker});
        if (Clock::now() > handBack) {
          return;
        }
      }
    };
    const int workers = std::min(threads_, blocks - next);
    if (workers == 1) {
      work(0);
    } else {
      runWorkers(workers, work);
    }
  }
}

} // namespace powercells
