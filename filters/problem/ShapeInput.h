#pragma once

#include "medium/OutputMedium.h"
#include "problem/InputDensity.h"
#include "problem/UncutDomain.h"
#include "support/Error.h"

namespace powercells {

/// What a shape is made from.
struct ShapeSource {
  const Request& request;
  const DataByRole& inputs;
  /// Without one, the shape is that of the image's voxels.
  const std::optional<InputMesh>& mesh;
  bool isMeshOfDomain;
  const UncutDomain& uncut;
};

/// The medium of the three modes that keep a shape as it is. A box, or a convex shape with few
/// sides, gets the convex one. It takes the density's values.
template <int D>
std::unique_ptr<OutputMedium<D>> readShapedMedium(const ShapeSource& source,
                                                  InputDensity<D>& density, Warnings& warnings,
                                                  const Execution& execution);

/// For an array of a surface that was named as the density of the solid inside.
InputError surfaceArrayError(const std::string& title);

} // namespace powercells
