#pragma once

#include "support/Ranks.h"

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include <Eigen/Core>

namespace powercells {

/// The voxels of a block that no other block or process accounts for.
struct ImagePiece {
  vtkImageData* block;
  /// Its first voxel, counted within the block and within the whole image.
  Eigen::Vector3i firstInBlock;
  Eigen::Vector3i firstInWhole;
  /// 1 along a flat axis.
  Eigen::Vector3i voxels;
};

/// An image that may lie in several blocks and processes.
struct ImagePieces {
  /// Throws InputError unless the blocks of all processes are on one grid.
  ImagePieces(const std::vector<vtkImageData*>& blocks, const Ranks& ranks);

  /// For a map in degrees: moves its columns by whole turns, to where they meet these longitudes.
  void turnTowards(double west, double east);

  /// Has no arrays.
  vtkSmartPointer<vtkImageData> whole;
  std::vector<ImagePiece> own;
};

} // namespace powercells
