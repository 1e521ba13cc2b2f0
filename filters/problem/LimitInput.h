#pragma once

#include "problem/CandidateInput.h"
#include "solver/transport/MassLimits.h"

namespace powercells {

/// Without the seeds' own capacities.
inline MassLimits limitsOfAll(const LimitSettings& settings) {
  MassLimits limits;
  limits.least = settings.least;
  if (settings.most > 0) {
    limits.most = settings.most;
  }
  return limits;
}

/// Throws InputError unless the seeds can share the medium's mass within the limits. Adds to the
/// fingerprint what a limited medium does not.
template <int D>
MassLimits readLimits(const Request& request, const Seeds<D>& seeds,
                      const std::optional<CandidateRows>& candidates, const Medium<D>& medium,
                      Fingerprint& fingerprint);

} // namespace powercells
