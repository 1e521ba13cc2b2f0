#include "problem/values/DensitySamples.h"

#include "support/Error.h"
#include "support/Vector.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

using Eigen::Vector3i;

/// The weights are those of vtkImageLuminance.
double luminanceOf(double red, double green, double blue) {
  return 0.30 * red + 0.59 * green + 0.11 * blue;
}

/// Turns a tuple into one number.
class TupleReading {
public:
  /// What is transparent shows white paper, or else counts as 0.
  TupleReading(const DensityArray& array, bool isOnPaper)
      : isOnPaper_(isOnPaper), component_(array.component), components_(array.values->width) {
    const Type type = array.values->type;
    if (component_ < 0 && (type == Type::UInt8 || type == Type::UInt16) && components_ <= 4) {
      opaque_ = type == Type::UInt8 ? 255 : 65535;
    }
    if (!array.hasPalette || components_ > 1 ||
        (component_ < 0 ? opaque_ == 0 : !array.holdsColours())) {
      return;
    }
    for (const auto& colour : array.values->palette) {
      palette_.push_back(component_ >= 0 ? colour[component_]
                                         : shown(luminanceOf(colour[0], colour[1], colour[2]),
                                                 colour[3] / 255.0, luminanceOf(255, 255, 255)));
      isClear_.push_back(component_ < 0 && colour[3] == 0);
    }
  }

  template <typename Number>
  double operator()(const Number* tuple) const {
    const int components = components_;
    const auto at = [tuple](int k) { return static_cast<double>(tuple[k]); };
    if (component_ >= 0 && palette_.empty()) {
      const bool isWhole =
          std::all_of(tuple, tuple + components, [](double part) { return std::isfinite(part); });
      return isWhole ? at(component_) : std::nan("");
    }
    if (components == 1) {
      const double value = at(0);
      return palette_.empty()          ? value
             : value < count(palette_) ? palette_[static_cast<int>(value)]
                                       : 0;
    }
    if (opaque_ > 0) {
      const double grey = components == 2 ? at(0) : luminanceOf(at(0), at(1), at(2));
      const double white = components == 2 ? opaque_ : luminanceOf(opaque_, opaque_, opaque_);
      return components == 3 ? grey : shown(grey, at(components - 1) / opaque_, white);
    }
    double squares = 0;
    for (int k = 0; k < components; ++k) {
      squares += at(k) * at(k);
    }
    return std::sqrt(squares);
  }

  /// The GDAL reader hides the pixels that a palette makes clear, though paper shows there.
  bool showsPaper(double index) const {
    return isOnPaper_ && index >= 0 && index < count(isClear_) && isClear_[static_cast<int>(index)];
  }

private:
  double shown(double grey, double opacity, double white) const {
    return grey * opacity + (isOnPaper_ ? white * (1 - opacity) : 0);
  }

  bool isOnPaper_;
  int component_;
  int components_;
  /// The largest value of a colour type, and 0 for any other.
  double opaque_ = 0;
  std::vector<double> palette_;
  std::vector<bool> isClear_;
};

} // namespace

Buffer<double> samplesOf(const DensityArray& array, const ImagePiece& piece, bool isOnPaper,
                         const Execution& execution) {
  const Vector3i points = extentOf(*piece.block).sizes().array() + 1;
  const Vector3i stored = array.isPointData ? points : (points.array() - 1).max(1);
  const Vector3i size =
      piece.voxels + (array.isPointData ? 1 : 0) * (points.array() > 1).cast<int>().matrix();
  if (const Id needed = stored.cast<Id>().prod();
      array.values != nullptr && array.values->rows != needed) {
    throw InputError("Density ", array.title(), " has ", array.values->rows,
                     " values, but the image needs ", needed, ". Choose another `DensityArray`.");
  }

  const ImageMask mask(*piece.block);
  Buffer<double> samples(size.cast<Id>().prod());
  const auto fill = [&](const auto& sampleAt) {
    execution.forEach(size[1] * size[2], 1 + (1 << 18) / size[0], [&](int row) {
      const Vector3i first = piece.firstInBlock + Vector3i(0, row % size[1], row / size[1]);
      const Id start = first[0] + stored[0] * (first[1] + Id{stored[1]} * first[2]);
      double* next = &samples[static_cast<std::size_t>(row) * size[0]];
      for (Id k = start; k < start + size[0]; ++k) {
        *next++ = sampleAt(k, array.isPointData ? mask.hidesPoint(k) : mask.hidesVoxel(k));
      }
    });
  };
  if (array.values == nullptr) {
    fill([](Id /*k*/, bool isHidden) { return isHidden ? std::nan("") : 1; });
    return samples;
  }
  const TupleReading reading(array, isOnPaper);
  array.values->withNumbers([&, width = array.values->width](const auto* values) {
    fill([&](Id k, bool isHidden) {
      const auto* tuple = values + k * width;
      return isHidden && !reading.showsPaper(static_cast<double>(*tuple)) ? std::nan("")
                                                                          : reading(tuple);
    });
  });
  return samples;
}

std::vector<double> samplesOf(const DensityArray& array, bool isOnPaper) {
  const Id needed = array.isPointData ? pointCountOf(*array.data) : cellCountOf(*array.data);
  if (array.values->rows != needed) {
    throw InputError("Density ", array.title(), " has ", array.values->rows,
                     " values, but the mesh needs ", needed, ". Choose another `DensityArray`.");
  }
  const TupleReading reading(array, isOnPaper);
  std::vector<double> samples(needed);
  array.values->withNumbers([&](const auto* values) {
    for (Id row = 0; row < needed; ++row) {
      samples[row] = reading(values + row * array.values->width);
    }
  });
  return samples;
}

} // namespace powercells
