#pragma once

#include "blocks/Atlas.h"
#include "diagram/PowerDiagram.h"

#include <vector>

namespace powercells {

/// What one block sends to another.
template <int D>
struct Parcel {
  std::vector<RankedPoint<D>> ghosts;
  std::vector<Clearance> clearances;
  /// The other's questions that had more answers than were allowed.
  std::vector<int> cutShort;
};

/// By the other block.
template <int D>
using Parcels = std::map<int, Parcel<D>>;

/// Sends each as one message, and returns those that arrive.
template <int D>
Parcels<D> exchanged(const Parcels<D>& parcels, const Ranks& ranks);

} // namespace powercells
