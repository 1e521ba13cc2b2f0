#include "powercells.hpp"

#include "jobs/Jobs.h"
#include "problem/DataByRole.h"
#include "settings/Settings.h"
#include "support/Error.h"
#include "support/System.h"

#include <cmath>
#include <iostream>

namespace powercells {
namespace {

/// This process's share of the cores that it has in common with others.
int fairThreadsAmong(const Ranks& ranks) {
  using Core = std::array<std::size_t, 2>;
  std::vector<Core> mine;
  const std::size_t host = std::hash<std::string>()(hostName());
  for (const int core : usableCores()) {
    mine.push_back({host, static_cast<std::size_t>(core)});
  }
  const std::vector<Core> all = ranks.gather(mine);
  double share = 0;
  for (const Core& core : mine) {
    share += 1.0 / static_cast<double>(std::count(all.begin(), all.end(), core));
  }
  share = std::min(share, std::ceil(coreQuota() / ranks.sumOnHost(1)));
  return std::max(1, static_cast<int>(share + 1e-6));
}

/// The one way in and out: checks the settings, starts the threads, and words what comes back.
template <typename Options, typename Job>
auto guarded(Options options, const Context& context, const Job& job) {
  try {
    checkRanges(settingsOf(options));
    const Ranks& ranks = context.ranks != nullptr ? *context.ranks : oneRank;
    int threads = fairThreadsAmong(ranks);
    if constexpr (std::is_base_of_v<CommonOptions, Options>) {
      threads = options.NumberOfThreads > 0 ? options.NumberOfThreads : threads;
    }
    const Execution execution(threads, {context.wantsAbort, context.showProgress}, ranks);
    // ParaView heeds its Abort button only while the progress is at least 1%.
    execution.report(0.01, "Reading the input");
    if (!context.memory) {
      context.memory = std::make_shared<Memo>();
    }
    Warnings warnings;
    auto result =
        job(Call{context, execution, warnings, *static_cast<Memo*>(context.memory.get())});
    for (const std::string& warning : warnings) {
      const std::string words = spelled(warning, context);
      context.warn ? context.warn(words) : void(std::cerr << "PowerCells: " << words << '\n');
    }
    return result;
  } catch (const InputError& error) {
    throw Error(spelled(error.what(), context));
  } catch (const std::bad_alloc&) {
    throw Error("There is not enough memory. Use fewer seeds or a smaller image.");
  } catch (const Aborted&) {
    throw Cancelled();
  }
}

template <typename Options>
Diagram diagramOf(const Input& input, const Options& options, const Context& context) {
  return guarded(options, context, [&](const Call& call) { return run(input, options, call); });
}

} // namespace

Diagram powerDiagram(const Input& input, const PowerDiagramOptions& options,
                     const Context& context) {
  return diagramOf(input, options, context);
}

Diagram centroidalPowerDiagram(const Input& input, const CentroidalOptions& options,
                               const Context& context) {
  return diagramOf(input, options, context);
}

Diagram prescribedMassDiagram(const Input& input, const PrescribedMassOptions& options,
                              const Context& context) {
  return diagramOf(input, options, context);
}

Diagram fittedPowerDiagram(const Input& input, const FittedOptions& options,
                           const Context& context) {
  return diagramOf(input, options, context);
}

std::vector<Arrays> powerCellLabels(const Input& input, const LabelOptions& options,
                                    const Context& context) {
  return guarded(options, context, [&](const Call& call) { return run(input, options, call); });
}

Data powerCellVoxels(const Input& cells, const VoxelOptions& options, const Context& context) {
  return guarded(options, context, [&](const Call& call) { return run(cells, options, call); });
}

Data latticeSeeds(const LatticeOptions& options, const Context& context) {
  return guarded(options, context, [&](const Call& call) { return run(options, call); });
}

Data finiteVolumes(const Input& cells, const FiniteVolumeOptions& options, const Context& context) {
  return guarded(options, context, [&](const Call& call) { return run(cells, options, call); });
}

Data readAtoms(const ReaderOptions& options, const Context& context) {
  return guarded(options, context, [&](const Call& call) { return run(options, call); });
}

void saveGeoJson(const Input& input, const WriterOptions& options, const Context& context) {
  guarded(options, context, [&](const Call& call) { return run(input, options, call), true; });
}

bool hasShape(const Input& input) {
  return isADomain(input);
}

std::array<int, 6> extentOfVoxels(const Input& cells, const Int3& dimensions) {
  return wholeExtentOf(cells.blocks.empty() ? Arrays() : cells.blocks[0]->fields, dimensions);
}

} // namespace powercells
