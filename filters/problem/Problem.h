#pragma once

#include "data/Frame.h"
#include "medium/OutputMedium.h"
#include "problem/CandidateInput.h"
#include "problem/MeanInput.h"
#include "problem/SeedInput.h"
#include "settings/Request.h"
#include "solver/energy/Cost.h"
#include "solver/transport/MassLimits.h"

#include <memory>
#include <variant>

namespace powercells {

/// A request, checked and in the core's terms.
template <int D>
struct Problem {
  Frame frame;
  std::shared_ptr<const OutputMedium<D>> medium;
  /// The same at the usual Curve Tolerance, for when time has run out. Null unless that is quicker.
  std::shared_ptr<const OutputMedium<D>> hurriedMedium;
  Cost cost;
  Seeds<D> seeds;
  /// For whatever else is random; the seeds that were drawn have a stream of their own.
  Random random;
  /// Of the settings that the rest does not show.
  Fingerprint settings;
  /// The medium keeps to these.
  std::optional<MassLimits> limits;
  std::optional<CandidateRows> candidates;
  std::optional<MeanInput<D>> means;
  CoordinateSystem coordinateSystem;
};

template <int D>
Fingerprint fingerprintOf(const Problem<D>& problem, const Execution& execution) {
  Fingerprint all = problem.settings;
  const Domain<D>& domain = problem.medium->domain();
  all.add(D, problem.cost.lambda(), domain.resolution(), domain.periodic()[0], domain.periodic()[1],
          domain.periodic()[D - 1], problem.seeds.fixedCount);
  for (const Wall<D>& wall : domain.walls()) {
    all.add(wall.normal[0], wall.normal[1], wall.normal[D - 1], wall.offset);
  }
  const auto addSeed = [&](Fingerprint& item, int i) {
    const auto& [position, weight] = problem.seeds.generators[i];
    item.add(position[0], position[1], position[D - 1], weight,
             problem.seeds.areDivided ? problem.seeds.ids[i] : i);
  };
  all.addEach(count(problem.seeds.generators), addSeed, execution);
  problem.medium->addTo(all, execution);
  return all;
}

using AnyProblem = std::variant<Problem<2>, Problem<3>>;

/// False if the request already shows that every process will need all the seeds.
bool allowsDivision(const Request& request);

/// Settles in the request what it leaves to the data. Throws InputError for the first thing that is
/// wrong.
AnyProblem readProblem(Request& request, SettingsUsed& usedBefore, Warnings& warnings,
                       const Execution& execution);

} // namespace powercells
