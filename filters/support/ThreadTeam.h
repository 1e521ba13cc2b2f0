#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace powercells {

/// Helper threads that share one job after another with their owner, the thread that made the team.
///
/// vtkSMPTools starts new threads for every loop, which takes as long as a step of a thousand
/// cells, and ends the process if one cannot be started.
class ThreadTeam {
public:
  ThreadTeam() = default;
  ThreadTeam(const ThreadTeam&) = delete;
  ThreadTeam& operator=(const ThreadTeam&) = delete;
  ~ThreadTeam();

  /// Calls job(0) on the owner, and job(k), for 0 < k < workers, on any helpers that come before
  /// that returns. Calls `poll` at intervals while it waits for them. Throws the first exception of
  /// either.
  void run(int workers, const std::function<void(int)>& job, const std::function<void()>& poll);

  bool isOwner() const { return std::this_thread::get_id() == owner_; }
  bool isBusy() const { return isBusy_; }
  /// Whether the present job has thrown, so that the rest of it is in vain.
  bool hasFailed() const { return hasFailed_; }
  /// Of all jobs so far.
  std::chrono::duration<double> busyTime() const { return busyTime_; }

private:
  void hire(int helpers);
  void serve();
  template <typename Work>
  void attempt(const Work& work);

  std::thread::id owner_ = std::this_thread::get_id();
  std::vector<std::thread> helpers_;
  bool isBusy_ = false;

  /// Guards the rest. The atomics may be read without it.
  std::mutex mutex_;
  std::condition_variable jobPosted_;
  std::condition_variable helperDone_;
  const std::function<void(int)>* job_ = nullptr;
  std::atomic<int> vacancies_ = 0;
  std::atomic<int> atWork_ = 0;
  std::atomic<bool> isClosing_ = false;
  std::atomic<bool> hasFailed_ = false;
  std::exception_ptr failure_;
  std::chrono::duration<double> busyTime_{};
};

} // namespace powercells
