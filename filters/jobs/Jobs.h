#pragma once

#include "data/Source.h"
#include "support/Fingerprint.h"

#include <set>

// What each filter does, once its settings are within their ranges.
namespace powercells {

/// What a filter remembers from one run to the next.
class Memo {
public:
  /// The last solution, so that a change which does not affect it does not solve again. The key
  /// must cover all that it depends on, its type included. Times of modification would not do:
  /// ParaView hands a filter a new copy of its input for each run.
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

  std::set<std::string> settingsUsed;

private:
  Fingerprint key_;
  std::shared_ptr<void> result_;
};

struct Call {
  const Context& context;
  const Execution& execution;
  Warnings& warnings;
  Memo& memo;
};

Diagram run(const Input& input, const PowerDiagramOptions& options, const Call& call);
Diagram run(const Input& input, const CentroidalOptions& options, const Call& call);
Diagram run(const Input& input, const PrescribedMassOptions& options, const Call& call);
Diagram run(const Input& input, const FittedOptions& options, const Call& call);
std::vector<Arrays> run(const Input& given, const LabelOptions& options, const Call& call);
Data run(const Input& input, const VoxelOptions& options, const Call& call);
Data run(const Input& input, const FiniteVolumeOptions& options, const Call& call);
Data run(const LatticeOptions& options, const Call& call);
Data run(const ReaderOptions& options, const Call& call);
void run(const Input& input, const WriterOptions& options, const Call& call);

/// The image of a result with these fields has one layer of voxels where that is flat.
std::array<int, 6> wholeExtentOf(const Arrays& fields, const Int3& dimensions);

} // namespace powercells
