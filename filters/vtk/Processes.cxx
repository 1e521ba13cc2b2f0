#include "vtk/Processes.h"

#include "vtk/Announcer.h"

#include <vtkMultiProcessController.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace powercells {
namespace {

/// Keeps them apart from ParaView's own messages.
constexpr int tagOfTrades = 31'871;

void checkPassed(bool hasPassed) {
  if (!hasPassed) {
    throw std::runtime_error("MPI failed to pass data between the ranks. Restart the servers.");
  }
}

/// Calls send(first, length) on runs of the items. A message of 2³¹ bytes or more is not sent.
template <typename Item, typename Send>
void sendInRuns(std::size_t itemCount, const Send& send) {
  constexpr std::size_t runLength = (std::size_t{1} << 28U) / sizeof(Item);
  for (std::size_t first = 0; first < itemCount; first += runLength) {
    checkPassed(send(first, static_cast<vtkIdType>(std::min(runLength, itemCount - first))));
  }
}

} // namespace

Processes::Processes(bool isShared)
    : controller_(isShared ? vtkMultiProcessController::GetGlobalController() : nullptr) {
  if (controller_ != nullptr && controller_->GetNumberOfProcesses() < 2) {
    controller_ = nullptr;
  }
}

Processes::~Processes() = default;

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

double Processes::largestOf(double value) const {
  double largest = value;
  if (controller_ != nullptr) {
    callTheRoll();
    checkPassed(controller_->AllReduce(&value, &largest, 1, vtkCommunicator::MAX_OP) != 0);
  }
  return largest;
}

std::vector<std::vector<char>> Processes::gatherBytes(std::vector<char> bytes) const {
  std::vector<double> lengths(size());
  lengths[own()] = static_cast<double>(bytes.size());
  Ranks::sum(lengths);
  std::vector<std::vector<char>> all(size());
  // Short lists go at once, so that the steps do not grow with the number of processes.
  const auto longest = static_cast<vtkIdType>(*std::max_element(lengths.begin(), lengths.end()));
  if (controller_ != nullptr && longest > 0 && longest <= 1 << 16) {
    bytes.resize(longest);
    std::vector<char> padded(longest * size());
    callTheRoll();
    checkPassed(controller_->AllGather(bytes.data(), padded.data(), longest) != 0);
    for (int rank = 0; rank < size(); ++rank) {
      const char* start = &padded[longest * rank];
      all[rank].assign(start, start + static_cast<vtkIdType>(lengths[rank]));
    }
    return all;
  }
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

/// The room is made before a roll call, so that a lack of memory leaves no message on its way.
void Processes::exchangeBytes(const std::map<int, std::string_view>& messages,
                              const RoomFor& roomFor) const {
  if (controller_ == nullptr) {
    return;
  }
  callTheRoll();
  if (!announcer_) {
    announcer_ = std::make_unique<Announcer>(controller_);
  }
  struct Trade {
    std::string_view sent;
    char* room = nullptr;
    std::size_t length = 0;
  };
  // Both partners file their trade under one number, and no process has two under the same. So
  // all can go through theirs in order, and many pairs trade at once.
  std::map<int, Trade> trades;
  Announcer::Lengths lengths;
  for (const auto& [receiver, bytes] : messages) {
    trades[receiver ^ own()].sent = bytes;
    lengths[receiver] = bytes.size();
  }
  for (const auto& [sender, length] : announcer_->announce(lengths)) {
    trades[sender ^ own()].room = roomFor(sender, length);
    trades[sender ^ own()].length = length;
  }
  callTheRoll();
  for (const auto& entry : trades) {
    const int partner = entry.first ^ own();
    const Trade& trade = entry.second;
    for (const bool sends : {partner > own(), partner < own()}) {
      sendInRuns<char>(sends ? trade.sent.size() : trade.length, [&](std::size_t first,
                                                                     vtkIdType length) {
        return (sends
                    ? controller_->Send(&trade.sent[first], length, partner, tagOfTrades)
                    : controller_->Receive(trade.room + first, length, partner, tagOfTrades)) != 0;
      });
    }
  }
}

} // namespace powercells
