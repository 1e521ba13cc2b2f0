#pragma once

#include "curved/tensors/TensorSites.h"
#include "data/Arrays.h"

namespace powercells {

/// Whether the seeds are a result whose cells have tensors.
bool hasOwnTensors(const Data& seeds);

/// The array Tensor, with six numbers for each seed, from the array of some name or from the
/// columns of a table. Throws InputError if there is none.
Array tensorArrayIn(const Arrays& arrays, const std::string& name);

/// Along some axes. In 2D the third is across the plane, and has no part in the check. Throws
/// InputError, which names the row, for one that is not positive.
std::vector<Tensor<3>> tensorsAlong(const Eigen::Matrix3d& axes, int dimension, const Array& array);

} // namespace powercells
