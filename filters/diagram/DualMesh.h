#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"

namespace powercells {

/// The regular triangulation of generators, out to their convex hull. Along the periodic axes of a
/// domain it has each simplex once, and fills one period.
template <int D>
struct DualMesh {
  /// The generators lie within the period.
  DualMesh(const Domain<D>& domain, const Generators<D>& generators, const Execution& execution);

  /// The generators in their order, and then the copies that simplices have.
  std::vector<Placement<D>> points;
  /// This process's share, positively oriented.
  std::vector<std::array<int, D + 1>> simplices;
};

} // namespace powercells
