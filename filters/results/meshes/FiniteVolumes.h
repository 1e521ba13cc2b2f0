#pragma once

#include "results/meshes/LoopMesh.h"

namespace powercells {

/// See finiteVolumes in powercells.hpp.
Data finiteVolumesOf(const Data& cells, const Execution& execution);

} // namespace powercells
