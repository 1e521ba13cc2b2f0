#include "adapters/pipeline/Processes.h"

#include "support/System.h"

#include <vtkMultiProcessController.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace powercells {
namespace {

/// Calls send(first, length) on runs of the items. A message of 2³¹ bytes or more is not sent.
template <typename Item, typename Send>
void sendInRuns(std::size_t itemCount, const Send& send) {
  constexpr std::size_t runLength = (std::size_t{1} << 28U) / sizeof(Item);
  for (std::size_t first = 0; first < itemCount; first += runLength) {
    if (!send(first, static_cast<vtkIdType>(std::min(runLength, itemCount - first)))) {
      throw std::runtime_error("MPI failed to pass data between the ranks. Restart the servers.");
    }
  }
}

} // namespace

Processes::Processes(bool isShared)
    : controller_(isShared ? vtkMultiProcessController::GetGlobalController() : nullptr) {
  if (controller_ != nullptr && controller_->GetNumberOfProcesses() < 2) {
    controller_ = nullptr;
  }
}

int Processes::size() const {
  return controller_ != nullptr ? controller_->GetNumberOfProcesses() : 1;
}

int Processes::own() const {
  return controller_ != nullptr ? controller_->GetLocalProcessId() : 0;
}

int Processes::finish(bool hasFailed) const {
  const int answer = hasFailed ? own() : size();
  int first = answer;
  if (controller_ != nullptr) {
    controller_->AllReduce(&answer, &first, 1, vtkCommunicator::MIN_OP);
  }
  return first;
}

void Processes::callTheRoll() const {
  if (finish(false) < size()) {
    throw FailedElsewhere();
  }
}

void Processes::sum(double* values, std::size_t count) const {
  if (controller_ != nullptr && count > 0) {
    const std::vector<double> parts(values, values + count);
    callTheRoll();
    // MPI does not promise that an all-reduce rounds alike everywhere.
    sendInRuns<double>(count, [&](std::size_t first, vtkIdType length) {
      return controller_->Reduce(&parts[first], values + first, length, vtkCommunicator::SUM_OP,
                                 0) != 0 &&
             controller_->Broadcast(values + first, length, 0) != 0;
    });
  }
}

std::vector<std::vector<char>> Processes::gatherBytes(std::vector<char> bytes) const {
  std::vector<double> lengths(size());
  lengths[own()] = static_cast<double>(bytes.size());
  Ranks::sum(lengths);
  std::vector<std::vector<char>> all(size());
  all[own()] = std::move(bytes);
  for (int rank = 0; rank < size(); ++rank) {
    all[rank].resize(static_cast<std::size_t>(lengths[rank]));
  }
  callTheRoll();
  for (int rank = 0; rank < size() && controller_ != nullptr; ++rank) {
    sendInRuns<char>(all[rank].size(), [&](std::size_t first, vtkIdType length) {
      return controller_->Broadcast(&all[rank][first], length, rank) != 0;
    });
  }
  return all;
}

int Processes::fairThreads() const {
  using Core = std::array<std::size_t, 2>;
  std::vector<Core> mine;
  const std::size_t host = std::hash<std::string>()(hostName());
  for (const int core : usableCores()) {
    mine.push_back({host, static_cast<std::size_t>(core)});
  }
  const std::vector<Core> all = gather(mine);
  double share = 0;
  for (const Core& core : mine) {
    share += 1.0 / static_cast<double>(std::count(all.begin(), all.end(), core));
  }
  share = std::min(share, std::ceil(coreQuota() / sumOnHost(1)));
  return std::max(1, static_cast<int>(share + 1e-6));
}

} // namespace powercells
