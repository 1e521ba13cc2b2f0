#include "adapters/input/values/DensitySamples.h"

#include "adapters/input/values/ImageMask.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkArrayDispatch.h>
#include <vtkDataArrayRange.h>
#include <vtkLookupTable.h>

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
      : isOnPaper_(isOnPaper), component_(array.component) {
    vtkDataArray* values = array.values;
    if (component_ >= 0) {
      vtkLookupTable* table =
          array.componentCount() > values->GetNumberOfComponents() ? array.palette : nullptr;
      for (vtkIdType index = 0; table != nullptr && index < table->GetNumberOfTableValues();
           ++index) {
        palette_.push_back(table->GetPointer(index)[component_]);
      }
    } else {
      prepareForColours(values, array.palette);
    }
  }

  template <typename Tuple>
  double operator()(const Tuple& tuple) const {
    const auto components = tuple.size();
    if (component_ >= 0 && palette_.empty()) {
      const bool isWhole =
          std::all_of(tuple.begin(), tuple.end(), [](double part) { return std::isfinite(part); });
      return isWhole ? static_cast<double>(tuple[component_]) : std::nan("");
    }
    if (components == 1) {
      const double value = tuple[0];
      return palette_.empty()          ? value
             : value < count(palette_) ? palette_[static_cast<int>(value)]
                                       : 0;
    }
    if (opaque_ > 0) {
      const double grey = components == 2 ? tuple[0] : luminanceOf(tuple[0], tuple[1], tuple[2]);
      const double white = components == 2 ? opaque_ : luminanceOf(opaque_, opaque_, opaque_);
      return components == 3 ? grey : shown(grey, tuple[components - 1] / opaque_, white);
    }
    double squares = 0;
    for (const double component : tuple) {
      squares += component * component;
    }
    return std::sqrt(squares);
  }

  /// The GDAL reader hides the pixels that a palette makes clear, though paper shows there.
  bool showsPaper(double index) const {
    return isOnPaper_ && index >= 0 && index < count(isClear_) && isClear_[static_cast<int>(index)];
  }

private:
  void prepareForColours(vtkDataArray* values, vtkLookupTable* table) {
    const int type = values->GetDataType();
    const int components = values->GetNumberOfComponents();
    if ((type == VTK_UNSIGNED_CHAR || type == VTK_UNSIGNED_SHORT) && components <= 4) {
      opaque_ = values->GetDataTypeMax();
      if (table != nullptr && components == 1) {
        for (vtkIdType index = 0; index < table->GetNumberOfTableValues(); ++index) {
          const unsigned char* colour = table->GetPointer(index);
          palette_.push_back(shown(luminanceOf(colour[0], colour[1], colour[2]), colour[3] / 255.0,
                                   luminanceOf(255, 255, 255)));
          isClear_.push_back(colour[3] == 0);
        }
      }
    }
  }

  double shown(double grey, double opacity, double white) const {
    return grey * opacity + (isOnPaper_ ? white * (1 - opacity) : 0);
  }

  bool isOnPaper_;
  int component_;
  /// The largest value of a colour type, and 0 for any other.
  double opaque_ = 0;
  std::vector<double> palette_;
  std::vector<bool> isClear_;
};

} // namespace

Buffer<double> samplesOf(const DensityArray& array, const ImagePiece& piece, bool isOnPaper,
                         const Execution& execution) {
  const Vector3i points(piece.block->GetDimensions());
  const Vector3i stored = array.isPointData ? points : (points.array() - 1).max(1);
  const Vector3i size =
      piece.voxels + (array.isPointData ? 1 : 0) * (points.array() > 1).cast<int>().matrix();
  if (const vtkIdType needed = stored.cast<vtkIdType>().prod();
      array.values != nullptr && array.values->GetNumberOfTuples() != needed) {
    throw InputError("Density ", array.title(), " has ", array.values->GetNumberOfTuples(),
                     " values, but the image needs ", needed, ". Choose another Density Array.");
  }

  const ImageMask mask(piece.block);
  Buffer<double> samples(size.cast<vtkIdType>().prod());
  const auto fill = [&](const auto& sampleAt, const Execution& threads) {
    threads.forEach(size[1] * size[2], 1 + (1 << 18) / size[0], [&](int row) {
      const Vector3i first = piece.firstInBlock + Vector3i(0, row % size[1], row / size[1]);
      const vtkIdType start = first[0] + stored[0] * (first[1] + vtkIdType{stored[1]} * first[2]);
      double* next = &samples[static_cast<std::size_t>(row) * size[0]];
      for (vtkIdType k = start; k < start + size[0]; ++k) {
        *next++ = sampleAt(k, array.isPointData ? mask.hidesPoint(k) : mask.hidesVoxel(k));
      }
    });
  };
  if (array.values == nullptr) {
    fill([](vtkIdType /*k*/, bool isHidden) { return isHidden ? std::nan("") : 1; }, execution);
    return samples;
  }
  const TupleReading reading(array, isOnPaper);
  const auto convert = [&](auto* values, const Execution& threads) {
    const auto tuples = vtk::DataArrayTupleRange(values);
    const auto sampleAt = [&](vtkIdType k, bool isHidden) {
      return isHidden && !reading.showsPaper(tuples[k][0]) ? std::nan("") : reading(tuples[k]);
    };
    fill(sampleAt, threads);
  };
  if (!vtkArrayDispatch::Dispatch::Execute(array.values, convert, execution)) {
    // Other kinds of array may not be read by two threads at once.
    convert(array.values, Execution(1));
  }
  return samples;
}

std::vector<double> samplesOf(const DensityArray& array, bool isOnPaper) {
  const vtkIdType needed =
      array.isPointData ? array.data->GetNumberOfPoints() : array.data->GetNumberOfCells();
  if (array.values->GetNumberOfTuples() != needed) {
    throw InputError("Density ", array.title(), " has ", array.values->GetNumberOfTuples(),
                     " values, but the mesh needs ", needed, ". Choose another Density Array.");
  }
  const TupleReading reading(array, isOnPaper);
  std::vector<double> samples;
  samples.reserve(needed);
  for (const auto tuple : vtk::DataArrayTupleRange(array.values)) {
    samples.push_back(reading(tuple));
  }
  return samples;
}

} // namespace powercells
