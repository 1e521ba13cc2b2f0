#pragma once

#include "density/Image.h"

namespace powercells {

/// Cell data with the same bounds, each voxel the mean of about `factor` along every axis.
template <int D>
Image<D> averagedDown(const Image<D>& image, double factor, const Execution& execution);

} // namespace powercells
