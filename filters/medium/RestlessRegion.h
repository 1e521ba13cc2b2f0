#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"

#include <functional>
#include <vector>

namespace powercells {

/// How much a generator still moves, or 0 if it counts as at rest. It is called on any thread.
using Unrest = std::function<double(int generator)>;

/// The cells around one that still moves, with a rim that holds them in.
template <int D>
struct RestlessRegion {
  /// Indices of generators, from the centre out. The rim comes last.
  std::vector<int> members;
  int rimCount = 0;
  /// The cells inside the rim stay well within this box.
  Box<D> window;

  int freeCount() const { return count(members) - rimCount; }

  /// Its members, each as its periodic copy nearest to the window.
  Generators<D> takeFrom(const Generators<D>& all, const Domain<D>& domain) const {
    Generators<D> generators;
    for (const int i : members) {
      Generator<D>& generator = generators.emplace_back(all[i]);
      const Vector<D> step = generator.position - window.center();
      generator.position += domain.shortest(step) - step;
    }
    return generators;
  }
};

} // namespace powercells
