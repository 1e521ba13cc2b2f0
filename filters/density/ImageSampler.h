#pragma once

#include "density/Density.h"
#include "density/Image.h"

namespace powercells {

/// The histogram of an image's voxels within a domain, and random points drawn by its levels.
template <int D>
class ImageSampler {
public:
  /// The grid, the pieces and the domain must outlive it. Voxels that the domain cuts count whole,
  /// and all volumes are then scaled to give the exact mass.
  ImageSampler(const Image<D>& grid, std::vector<const Image<D>*> pieces, const Domain<D>& domain,
               double mass, const Execution& execution);

  const std::vector<DensityLevel>& levels() const { return levels_; }

  /// See Density::draw. The points do not depend on how the image is cut into pieces.
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const;

private:
  /// The chances of the pieces' rows, with a column for each row of the whole image and a row for
  /// each x at which a piece starts.
  using Chances = Eigen::MatrixXd;

  int wholeRowOf(const Image<D>& piece, int row) const;
  int stretchOf(const Image<D>& piece) const;
  /// Calls visit(x, mean, volume) for the voxels of a row that hold mass and may meet the domain.
  template <typename Visit>
  void forEachVoxel(const Image<D>& piece, int row, const Visit& visit) const;
  /// The running total, over a row's voxels, of volume times the crowding of their level.
  std::vector<double> runningChances(const Image<D>& piece, int row,
                                     const std::vector<double>& crowding) const;
  /// Points in the voxels, which may be outside the domain. Point k has the stream
  /// random.fork(first + k).
  Eigen::Matrix<double, D, Eigen::Dynamic> propose(int pointCount, std::int64_t first,
                                                   const Chances& chances,
                                                   const std::vector<double>& crowding,
                                                   const Random& random,
                                                   const Execution& execution) const;
  Vector<D> pointIn(const GridIndex<D>& voxel, Random& random) const;

  const Image<D>& grid_;
  std::vector<const Image<D>*> pieces_;
  /// The x at which the pieces of all processes start, rising.
  std::vector<int> starts_;
  const Domain<D>& domain_;
  /// For each axis and voxel, the length that is within the domain's bounds.
  std::array<std::vector<double>, D> widths_;
  std::vector<DensityLevel> levels_;
  std::vector<int> levelOfBin_;
};

} // namespace powercells
