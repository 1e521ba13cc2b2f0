#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Execution.h"

class vtkImageData;

namespace powercells {

struct VoxelSettings {
  std::array<int, 3> dimensions{};
  bool copiesArrays = false;
  /// The part of the image to make.
  int piece = 0;
  int pieceCount = 1;
};

/// That of the whole image. It has one layer of voxels where the result is flat.
std::array<int, 6> extentOfVoxels(vtkDataObject* result, const std::array<int, 3>& dimensions);

/// Makes an image of the cells of a diagram filter's result.
void writeVoxels(const Source& result, const VoxelSettings& settings, vtkImageData* image,
                 Warnings& warnings, const Execution& execution);

} // namespace powercells
