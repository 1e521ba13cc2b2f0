#pragma once

#include "medium/Medium.h"
#include "solver/energy/Cost.h"

namespace powercells {

/// A medium's mass as some thousands of lumps, or as its own points. A plan is judged on those in a
/// small part of the time that its cells would take.
struct Demand {
  Embedding space;
  std::vector<Vector<3>> spots{};
  std::vector<double> masses{};
  /// For each lump, a spot near it where a generator may stand.
  std::vector<Vector<3>> stands{};
  /// Otherwise the lumps stand for a density, and small gains on them are noise.
  bool arePoints = false;

  int size() const { return count(spots); }
};

/// For so many cells. A density's lumps are crowded as ideal cells are, and have their true masses.
template <int D>
Demand measuredDemand(const Medium<D>& medium, const Cost& cost, int cellCount,
                      const Random& random, const Execution& execution);

/// A rougher one, of a few random points for each cell, which all have the same mass.
template <int D>
Demand sampledDemand(const Medium<D>& medium, int cellCount, const Random& random,
                     const Execution& execution);

} // namespace powercells
