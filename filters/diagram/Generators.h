#pragma once

#include "lifting/predicates/Sites.h"

#include <cstdint>
#include <vector>

namespace powercells {

/// Tells a seed from all others, on all processes. It is the seed's row in the input.
using SeedId = std::int64_t;

template <int D>
using Generator = WeightedPoint<D>;

template <int D>
using Generators = std::vector<Generator<D>>;

/// Keeps the place, in a list, of a generator that has been removed.
template <int D>
const Generator<D> goneGenerator{Vector<D>::Zero(), -infinity};

template <int D>
bool isGone(const Generator<D>& generator) {
  return generator.weight == -infinity;
}

/// A generator, or a periodic copy of one.
template <int D>
struct Placement {
  int generator;
  Vector<D> position;
};

/// A generator that has no cell.
struct Hidden {
  int generator;
  /// The side of a square or cube of the volume that it should have.
  double size;
};

} // namespace powercells
