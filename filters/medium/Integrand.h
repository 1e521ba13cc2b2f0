#pragma once

#include "density/Density.h"

namespace powercells {

/// A function ≥ 0 to integrate over the cells of a medium, in the form that its dimension needs.
template <int D>
struct Integrand {
  /// On the medium's domain.
  std::unique_ptr<const Density<D>> inVolume;
  /// Its values at the corners of a triangle of a surface, on which it is linear.
  std::function<std::array<double, 3>(const Corners<D, 3>&)> onTriangle;
};

} // namespace powercells
