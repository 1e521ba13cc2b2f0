#pragma once

#include "support/Fingerprint.h"

#include <memory>

namespace powercells {

/// A filter's last solution, so that a change which does not affect it does not solve again.
class Memo {
public:
  /// The key must cover all that the solution depends on, its type included. Times of modification
  /// would not do: ParaView hands a filter a new copy of its input for each run.
  template <typename Result, typename Solve>
  const Result& recall(const Fingerprint& key, const Ranks& ranks, const Solve& solve) {
    if (ranks.sumOf(result_ && key.value() == key_.value() ? 0 : 1) > 0) {
      forget();
      key_ = key;
      result_ = std::make_shared<Result>(solve());
    }
    return *static_cast<const Result*>(result_.get());
  }

  void forget() { result_.reset(); }

private:
  Fingerprint key_;
  std::shared_ptr<void> result_;
};

} // namespace powercells
