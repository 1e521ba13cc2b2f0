#pragma once

#include "lifting/Sites.h"

#include <vector>

namespace powercells {

template <int D>
using Generator = WeightedPoint<D>;

template <int D>
using Generators = std::vector<Generator<D>>;

} // namespace powercells
