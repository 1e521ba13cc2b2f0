#pragma once

#include "curved/tensors/TensorLevels.h"
#include "density/Density.h"

namespace powercells {

/// The integrals over one site's cell. Their moments are about the site, and the second is of its
/// tensor's quadratic form.
template <int D>
struct TensorCell {
  Moments<D> shape;
  Moments<D> mass;
  /// A place that is surely within it.
  Vector<D> inside = Vector<D>::Zero();
  double volumeThere = 0;
};

/// Halves the density's domain until the borders in each part are flat to the tolerance, and
/// integrates over what those leave of its simplices. So the cells fill the domain exactly, and
/// are exact where the tensors are equal.
template <int D>
std::vector<TensorCell<D>> integrateTensorCells(const TensorLevels<D>& levels,
                                                const Density<D>& density, double tolerance,
                                                const Execution& execution);

} // namespace powercells
