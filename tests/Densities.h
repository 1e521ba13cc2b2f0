#pragma once

#include "Cases.h"
#include "Media.h"

namespace powercells::testing {

/// Uniform, or an image of cell or point data on the unit box with this share of zeros.
template <int D>
std::unique_ptr<Density<D>> anyDensity(double zeros, Random& random) {
  const Domain<D> domain = anyDomain<D>(random);
  if (below(3, random) == 0) {
    return std::make_unique<UniformDensity<D>>(domain);
  }
  Image<D> image;
  image.voxels = Eigen::Vector3i(5, 4, 6).head<D>();
  image.spacing = image.voxels.template cast<double>().cwiseInverse();
  image.isPointData = below(2, random) == 0;
  image.values.resize(image.samples().prod());
  for (double& value : image.values) {
    value = std::max(0.0, random.uniform() - zeros) / (1 - zeros);
  }
  image.values[image.rowAt(GridIndex<D>::Constant(2)) * image.rowLength() + 2] = 1;
  return std::make_unique<ImageDensity<D>>(image, domain, Execution());
}

} // namespace powercells::testing
