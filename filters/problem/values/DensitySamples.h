#pragma once

#include "problem/values/DensityArray.h"
#include "problem/values/ImagePieces.h"
#include "support/Buffer.h"
#include "support/Execution.h"

namespace powercells {

/// A piece's samples as single numbers, with x running fastest. NaN where they are hidden. On
/// paper, what is transparent is white.
Buffer<double> samplesOf(const DensityArray& array, const ImagePiece& piece, bool isOnPaper,
                         const Execution& execution);

/// The same for each point or cell of any data set.
std::vector<double> samplesOf(const DensityArray& array, bool isOnPaper);

} // namespace powercells
