#pragma once

#include "medium/Medium.h"
#include "solver/energy/Cost.h"

// Where cells are small, one of volume v costs about f(ρv) + d G ρ v^(1+p/d), with G that of the
// hexagon or the BCC cell. The v that makes this least for each unit of volume is the ideal size.

namespace powercells {

/// The λ for which this is the ideal number of cells. Throws InputError if there is none.
template <int D>
double idealLambda(const Medium<D>& medium, const Cost& cost, std::int64_t cellCount);

/// False if idealLambda only balances that many cells, between fewer and more that both cost less.
template <int D>
bool canBeIdeal(const Medium<D>& medium, const Cost& cost, std::int64_t cellCount);

/// The ideal number of cells for the cost's λ: at least 1, and at most 10^15.
template <int D>
double idealCellCount(const Medium<D>& medium, const Cost& cost);

/// The number of ideal cells in a unit of volume goes as this power of ρ.
template <int D>
double crowdingExponent(const Medium<D>& medium, const Cost& cost, int cellCount);

/// Independent random points, crowded as that many ideal cells would be.
template <int D>
std::vector<Vector<D>> sampleSeeds(const Medium<D>& medium, const Cost& cost, int cellCount,
                                   const Random& random, const Execution& execution);

/// The same, for the generators with these rising ids. See Medium::sampleFor.
template <int D>
std::vector<Vector<D>> sampleSeedsFor(const std::vector<SeedId>& ids, const Medium<D>& medium,
                                      const Cost& cost, const Random& random,
                                      const Execution& execution);

/// So many more, where some generators stand already. They leave room round those.
template <int D>
std::vector<Vector<D>> sampleSeedsBeside(const Generators<D>& standing, const Medium<D>& medium,
                                         const Cost& cost, int cellCount, const Random& random,
                                         const Execution& execution);

} // namespace powercells
