#pragma once

#include "data/Frame.h"
#include "density/Image.h"
#include "problem/values/DensityArray.h"
#include "problem/values/ImagePieces.h"

namespace powercells {

/// The arrays that give an image's density.
struct DensitySource {
  ImagePieces image;
  /// For each of this process's pieces.
  std::vector<DensityArray> arrays;
  bool isPointData;
  /// How messages refer to them. Empty without values.
  std::string title;
  /// Otherwise it is 1 in each voxel that is not hidden.
  bool hasValues = true;
};

/// 1 in each voxel that is not hidden. Nothing if none is.
std::optional<DensitySource> oneWhereShown(const ImagePieces& image, const Ranks& ranks);

/// Nothing if the density is 1 throughout. Throws InputError if the array asked for cannot serve.
std::optional<DensitySource> findDensity(const ImagePieces& image, const DensitySettings& settings,
                                         const Ranks& ranks);

/// Point data cannot show that a cell is hidden, so this splits the pieces round any that are.
DensitySource withoutHiddenCells(const DensitySource& source);

/// The density, in a frame that has the image's axes. Throws InputError for values it cannot have.
template <int D>
Mosaic<D> readImage(const DensitySource& source, const DensitySettings& settings,
                    const Frame& frame, Warnings& warnings, const Execution& execution);

} // namespace powercells
