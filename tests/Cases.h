#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "support/Random.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

// Seeded inputs for the property tests.

namespace powercells::testing {

/// For typed tests that run in 2D and 3D.
using Dimensions = ::testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;

/// How many times the usual number of trials to run: POWERCELLS_STRESS, or 1.
inline int stress() {
  const char* factor = std::getenv("POWERCELLS_STRESS");
  return factor != nullptr ? std::atoi(factor) : 1;
}

inline int below(int limit, Random& random) {
  return static_cast<int>(random.uniform() * limit);
}

template <int D>
Box<D> unitBox() {
  return {Vector<D>::Zero(), Vector<D>::Ones()};
}

template <int D>
Vector<D> anyPoint(Random& random) {
  return Vector<D>::NullaryExpr([&random] { return random.uniform(); });
}

template <int D>
Generators<D> anyGenerators(int number, double largestWeight, Random& random) {
  Generators<D> generators(number);
  for (Generator<D>& generator : generators) {
    generator = {anyPoint<D>(random), largestWeight * random.uniform()};
  }
  return generators;
}

/// On a coarse grid that reaches beyond the unit box, so that every kind of tie occurs. With steps
/// that are not a power of two, rounding makes near ties of most.
template <int D>
Generators<D> tiedGenerators(int number, int steps, Random& random) {
  Generators<D> generators(number);
  const int weightLevels = 1 + below(4, random);
  for (Generator<D>& generator : generators) {
    generator.position = ((anyPoint<D>(random) * (steps + 3)).array().floor() - 1) / steps;
    generator.weight = below(weightLevels, random) / static_cast<double>(steps * steps);
  }
  return generators;
}

/// Random in the even trials and tied in the odd.
template <int D>
Generators<D> generatorsFor(int trial, int most, Random& random) {
  const int number = 1 + below(most, random);
  return trial % 2 == 0 ? anyGenerators<D>(number, std::pow(0.05, below(3, random)), random)
                        : tiedGenerators<D>(number, 2 + below(5, random), random);
}

/// The unit box, periodic in some axes, or cut by walls through grid points or anywhere.
template <int D>
Domain<D> anyDomain(Random& random) {
  if (below(3, random) > 0) {
    Periodicity<D> periodic{};
    for (bool& axis : periodic) {
      axis = below(2, random) == 0;
    }
    return Domain<D>(unitBox<D>(), periodic);
  }
  const bool isTied = below(2, random) == 0;
  std::vector<Wall<D>> walls;
  for (int k = 0; k < 5; ++k) {
    Vector<D> normal = 3 * anyPoint<D>(random).array() - 1.5;
    normal = isTied ? normal.array().round() : normal;
    if (!normal.isZero()) {
      walls.push_back({normal, normal.sum() / 2 + 0.5});
    }
  }
  return *Domain<D>(unitBox<D>()).cutBy(walls, Execution());
}

} // namespace powercells::testing
