#pragma once

#include "Cases.h"

// Seeded problems that are hard to divide among ranks.

namespace powercells::testing {

/// The unit box, or one that is thin or tilted, periodic along any edges.
template <int D>
Domain<D> anyTile(Random& random) {
  Periodicity<D> periodic{};
  for (bool& axis : periodic) {
    axis = below(2, random) == 0;
  }
  typename Tile<D>::Edges edges = Tile<D>::Edges::Identity();
  const int kind = below(5, random);
  edges(0, 1) = kind == 0 ? 0.25 * (1 + below(2, random)) : 0;
  edges(D - 1, D - 1) = kind == 1 ? 1.0 / 16 : 1;
  return Domain<D>(Tile<D>(Vector<D>::Zero(), edges, periodic));
}

template <int D>
Generators<D> latticeOf(int side) {
  Generators<D> generators;
  ShiftRange<D>{Shift<D>::Zero(), Shift<D>::Constant(side - 1)}.forEach([&](const Shift<D>& node) {
    generators.push_back({(node.template cast<double>().array() + 0.5) / side, 0});
  });
  return generators;
}

template <int D>
Generators<D> clustersOf(int number, Random& random) {
  Generators<D> generators = anyGenerators<D>(below(2, random) * number / 8, 0, random);
  for (int clusters = 2 + below(3, random), k = 0; k < clusters; ++k) {
    const Vector<D> centre = anyPoint<D>(random);
    const double radius = std::pow(0.1, 1 + 3 * random.uniform());
    for (int i = 0; i < number / clusters; ++i) {
      const double spread = radius * random.uniform();
      generators.push_back({centre + spread * (anyPoint<D>(random).array() - 0.5).matrix(), 0});
    }
  }
  return generators;
}

/// Each kind in turn, with up to about so many generators.
template <int D>
Generators<D> sceneFor(int trial, int most, Random& random) {
  const int number = 8 + below(most, random);
  Generators<D> generators = anyGenerators<D>(number, 0, random);
  switch (trial % 7) {
  case 0:
    return latticeOf<D>(static_cast<int>(std::pow(number, 1.0 / D)));
  case 1:
    return tiedGenerators<D>(number, 2 + below(D == 2 ? 30 : 9, random), random);
  case 2:
    return clustersOf<D>(number, random);
  case 3:
    for (int k = 0; k < 4; ++k) {
      generators[k].weight = std::pow(0.1, below(3, random));
    }
    return generators;
  case 4:
    return generatorsFor<D>(below(2, random), 6, random);
  case 5:
    // Each cell lies far from its generator.
    for (Generator<D>& generator : generators) {
      generator.weight = 0.3 * std::sin(3 * generator.position.sum()) / 9;
    }
    return generators;
  default:
    return anyGenerators<D>(number, 3 * std::pow(number, -2.0 / D), random);
  }
}

} // namespace powercells::testing
