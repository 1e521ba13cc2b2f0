#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"

namespace powercells {

/// A generator at the same place as an earlier one.
struct Coincidence {
  int earlier;
  int later;
};

/// In rising order of the later ones, each with the first at its place. Wrapping rounds, so along a
/// periodic axis places within the domain's resolution are the same, and are made exactly so.
template <int D>
std::vector<Coincidence> findCoincidences(const Domain<D>& domain, Generators<D>& generators,
                                          const Execution& execution);

} // namespace powercells
