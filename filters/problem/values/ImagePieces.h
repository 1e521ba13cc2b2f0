#pragma once

#include "data/Cells.h"
#include "support/Ranks.h"

#include <Eigen/Core>

namespace powercells {

/// The voxels of a block that no other block or process accounts for.
struct ImagePiece {
  const Data* block;
  /// Its first voxel, counted within the block and within the whole image.
  Eigen::Vector3i firstInBlock;
  Eigen::Vector3i firstInWhole;
  /// 1 along a flat axis.
  Eigen::Vector3i voxels;
};

/// Tells which voxels an image hides.
class ImageMask : public Mask {
public:
  explicit ImageMask(const Data& image) : Mask(image), size_(extentOf(image).sizes().array() + 1) {}

  bool hidesVoxel(Id cell) const {
    return hidesCell(cell) || (mayHidePoints() && hidesACornerOf(cell));
  }
  bool hidesAnyVoxel() const;

  /// Whether some voxel is hidden though none of its corners is, which point data cannot show.
  bool hidesCellsAlone() const;

private:
  bool hidesACornerOf(Id cell) const;

  Eigen::Vector3i size_;
};

/// An image that may lie in several blocks and processes.
struct ImagePieces {
  /// Throws InputError unless the blocks of all processes are on one grid.
  ImagePieces(const std::vector<const Data*>& blocks, const Ranks& ranks);

  /// For a map in degrees: moves its columns by whole turns, to where they meet these longitudes.
  void turnTowards(double west, double east);

  /// Has no arrays.
  Data whole;
  std::vector<ImagePiece> own;
};

} // namespace powercells
