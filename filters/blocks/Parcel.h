#pragma once

#include "blocks/Reach.h"
#include "diagram/PowerDiagram.h"

#include <vector>

namespace powercells {

/// How far a block's generators that are not lent keep from another's home, when they are shifted
/// in one way.
template <int D>
struct Clearance {
  int shift;
  /// The least of all but the intruders.
  double distance;
  /// Those, already shifted, that are within the usual depth of the layer, as where it is thinner
  /// in a cluster. Only vertices near them need ask.
  WeightedBox<D> intruders;
  double distanceOfIntruders = infinity;

  double least() const { return std::min(distance, distanceOfIntruders); }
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
  std::vector<Clearance<D>> clearances;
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
