#pragma once

#include "support/Ranks.h"

#include <memory>

class vtkMultiProcessController;

namespace powercells {

class Announcer;

/// The ranks of ParaView's parallel servers, or one if there are none.
///
/// Each exchange starts with a roll call. A process that has failed answers one in `finish`, which
/// the others take for that of their next exchange, so that none waits for ever.
class Processes final : public Ranks {
public:
  /// Unless the work is shared, there is one.
  explicit Processes(bool isShared = true);
  ~Processes() override;

  int size() const override;
  int own() const override;
  void sum(double* values, std::size_t count) const override;
  double largestOf(double value) const override;
  std::vector<std::vector<char>> gatherBytes(std::vector<char> bytes) const override;
  void exchangeBytes(const std::map<int, std::string_view>& messages,
                     const RoomFor& roomFor) const override;

  /// The last roll call, which every process makes unless it has met FailedElsewhere. Returns the
  /// first that has failed, or size().
  int finish(bool hasFailed) const;

private:
  void callTheRoll() const;

  /// Null for one process.
  vtkMultiProcessController* controller_;
  /// Made by the first exchange, since all processes must make it together.
  mutable std::unique_ptr<Announcer> announcer_;
};

} // namespace powercells
