#pragma once

#include "density/ImageDensity.h"
#include "density/UniformDensity.h"
#include "medium/convex/ConvexMedium.h"

namespace powercells::testing {

template <int D>
ConvexMedium<D> uniformMedium(const Domain<D>& domain) {
  return ConvexMedium<D>(std::make_unique<UniformDensity<D>>(domain));
}

template <int D>
ConvexMedium<D> imageMedium(const Image<D>& image, const Domain<D>& domain) {
  return ConvexMedium<D>(std::make_unique<ImageDensity<D>>(image, domain, Execution()));
}

} // namespace powercells::testing
