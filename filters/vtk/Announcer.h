#pragma once

#include <cstddef>
#include <map>
#include <memory>

class vtkMultiProcessController;

namespace powercells {

/// Tells processes of messages that they do not expect, by DIY's remote exchange. That costs a
/// process one short message for each of its own and a barrier, however many processes there are.
class Announcer {
public:
  /// All processes must make theirs together, and make each announcement together.
  explicit Announcer(vtkMultiProcessController* controller);
  ~Announcer();

  using Lengths = std::map<int, std::size_t>;
  /// From the lengths of this process's messages, by their receivers, to those of the messages for
  /// it, by their senders.
  Lengths announce(const Lengths& sent);

private:
  struct Network;
  std::unique_ptr<Network> network_;
};

} // namespace powercells
