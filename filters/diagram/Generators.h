#pragma once

#include "lifting/predicates/Sites.h"

#include <vector>

namespace powercells {

template <int D>
using Generator = WeightedPoint<D>;

template <int D>
using Generators = std::vector<Generator<D>>;

/// A generator, or a periodic copy of one.
template <int D>
struct Placement {
  int generator;
  Vector<D> position;
};

} // namespace powercells
