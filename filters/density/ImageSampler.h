#pragma once

#include "density/Density.h"
#include "density/Image.h"

namespace powercells {

/// The histogram of an image's voxels within a domain, and random points drawn by its levels.
template <int D>
class ImageSampler {
public:
  /// The image and the domain must outlive it. Voxels that the domain cuts count whole, and all
  /// volumes are then scaled to give the exact mass.
  ImageSampler(const Image<D>& image, const Domain<D>& domain, double mass,
               const Execution& execution);

  const std::vector<DensityLevel>& levels() const { return levels_; }

  /// See Density::draw.
  std::vector<Vector<D>> draw(int pointCount, double exponent, const Random& random,
                              const Execution& execution) const;

private:
  int rowCount() const { return image_.voxels.template tail<D - 1>().prod(); }
  /// Calls visit(x, mean, volume) for the voxels of a row that hold mass and may meet the domain.
  template <typename Visit>
  void forEachVoxel(int row, const Visit& visit) const;
  /// The running total, over a row's voxels, of volume times the crowding of their level.
  std::vector<double> runningChances(int row, const std::vector<double>& crowding) const;
  Vector<D> pointIn(const GridIndex<D>& voxel, Random& random) const;

  const Image<D>& image_;
  const Domain<D>& domain_;
  /// For each axis and voxel, the length that is within the domain's bounds.
  std::array<std::vector<double>, D> widths_;
  std::vector<DensityLevel> levels_;
  std::vector<int> levelOfBin_;
};

} // namespace powercells
