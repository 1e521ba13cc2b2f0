#pragma once

#include "blocks/Reach.h"
#include "diagram/PowerDiagram.h"

#include <vector>

namespace powercells {

/// The least clearance from another block's home of the generators that it has not been lent, when
/// they are shifted in one way.
struct Clearance {
  int shift;
  double distance;
};

/// Asks whether any generator, shifted in one way, may win a vertex from its cell.
template <int D>
struct Question {
  /// Shifted back, so that the generators can stay as they are.
  Corner<D> corner;
  int shift;
};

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
