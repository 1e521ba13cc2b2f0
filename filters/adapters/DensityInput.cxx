#include "adapters/DensityInput.h"

#include "adapters/ImageGeometry.h"
#include "support/Error.h"

#include <vtkArrayDispatch.h>
#include <vtkCellData.h>
#include <vtkDataArrayRange.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

constexpr int samplesPerBlock = 1 << 18;

vtkDataSetAttributes* attributesOf(vtkImageData* image, bool isPointData) {
  return image->GetAttributes(isPointData ? vtkDataObject::POINT : vtkDataObject::CELL);
}

/// Readers may put their mask of hidden cells first, or even make it the active scalars.
bool holdsValues(vtkDataArray* array) {
  const std::string name = array != nullptr && array->GetName() != nullptr ? array->GetName() : "";
  return array != nullptr && name != vtkDataSetAttributes::GhostArrayName() &&
         name != "vtkValidPointMask";
}

std::optional<DensityArray> defaultArrayOf(vtkImageData* image) {
  for (const bool isPointData : {true, false}) {
    if (vtkDataArray* scalars = attributesOf(image, isPointData)->GetScalars();
        holdsValues(scalars)) {
      return DensityArray{image, scalars, isPointData};
    }
  }
  for (const bool isPointData : {true, false}) {
    vtkDataSetAttributes* attributes = attributesOf(image, isPointData);
    for (int k = 0; k < attributes->GetNumberOfArrays(); ++k) {
      if (holdsValues(attributes->GetArray(k))) {
        return DensityArray{image, attributes->GetArray(k), isPointData};
      }
    }
  }
  return std::nullopt;
}

/// The value of a tuple. `white` is the largest value of a colour type, and 0 for any other.
template <typename Tuple>
double scalarOf(const Tuple& tuple, double white) {
  const auto components = tuple.size();
  if (components == 1) {
    return tuple[0];
  }
  if (white > 0 && components <= 4) {
    // The weights are those of vtkImageLuminance.
    const double grey =
        components == 2 ? tuple[0] : 0.30 * tuple[0] + 0.59 * tuple[1] + 0.11 * tuple[2];
    return components == 3 ? grey : grey * (tuple[components - 1] / white);
  }
  double squares = 0;
  for (const double component : tuple) {
    squares += component * component;
  }
  return std::sqrt(squares);
}

/// The samples as doubles; NaN where they are hidden.
Buffer<double> scalarsOf(const DensityArray& array, const Execution& execution) {
  const int type = array.values->GetDataType();
  const bool isColour = type == VTK_UNSIGNED_CHAR || type == VTK_UNSIGNED_SHORT;
  const double white = isColour ? array.values->GetDataTypeMax() : 0;
  vtkUnsignedCharArray* mask =
      array.isPointData ? array.image->GetPointGhostArray() : array.image->GetCellGhostArray();
  const int hidden = array.isPointData ? int{vtkDataSetAttributes::HIDDENPOINT}
                                       : int{vtkDataSetAttributes::HIDDENCELL};

  Buffer<double> scalars(array.values->GetNumberOfTuples());
  const auto convert = [&](auto* values, const Execution& threads) {
    const auto tuples = vtk::DataArrayTupleRange(values);
    threads.forEach(count(scalars), samplesPerBlock, [&](int k) {
      const bool isHidden = mask != nullptr && (mask->GetValue(k) & hidden) != 0;
      scalars[k] = isHidden ? std::nan("") : scalarOf(tuples[k], white);
    });
  };
  if (!vtkArrayDispatch::Dispatch::Execute(array.values, convert, execution)) {
    // Other kinds of array may not be read by two threads at once.
    convert(array.values, Execution(1));
  }
  return scalars;
}

/// Checks the samples, and applies the settings. What is NaN becomes 0.
void makeDensity(Buffer<double>& values, const std::string& title, const DensitySettings& settings,
                 const Execution& execution) {
  double lowest = infinity;
  double highest = 0;
  for (const double value : values) {
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  if (highest > largestValue) {
    throw InputError("Density ", title, " has the value ", highest,
                     ". Values must be no larger than ", largestValue,
                     ": replace it with the Calculator.");
  }
  if (lowest < 0 && !settings.clampNegative) {
    const auto negatives =
        std::count_if(values.begin(), values.end(), [](double v) { return v < 0; });
    throw InputError("Density ", title, " has ", negatives, " negative values (the lowest is ",
                     lowest, "). Turn on Clamp Negative Density, or shift it with the Calculator.");
  }
  execution.forEach(count(values), samplesPerBlock, [&](int k) {
    const double clamped = std::max(values[k], 0.0);
    values[k] = std::isnan(clamped) ? 0 : settings.invert ? highest - clamped : clamped;
  });
}

} // namespace

std::string DensityArray::title() const {
  return values->GetName() != nullptr ? text('"', values->GetName(), '"') : "(unnamed)";
}

std::optional<DensityArray> findDensityArray(vtkDataSet* input, const DensitySettings& settings) {
  vtkImageData* image = vtkImageData::SafeDownCast(input);
  if (settings.uniform || (settings.arrayName.empty() && image == nullptr)) {
    return std::nullopt;
  }
  if (settings.arrayName.empty()) {
    return defaultArrayOf(image);
  }
  if (image == nullptr) {
    throw InputError("Density Array is \"", settings.arrayName, "\", but the input is not an ",
                     "image. Apply Resample To Image first, or turn on Uniform Density.");
  }
  for (const bool isPointData : {true, false}) {
    const int other = isPointData ? vtkDataObject::FIELD_ASSOCIATION_CELLS
                                  : vtkDataObject::FIELD_ASSOCIATION_POINTS;
    vtkDataArray* values = attributesOf(image, isPointData)->GetArray(settings.arrayName.c_str());
    if (values != nullptr && settings.association != other) {
      return DensityArray{image, values, isPointData};
    }
  }
  throw InputError("The input has no numeric ",
                   settings.association == vtkDataObject::FIELD_ASSOCIATION_CELLS ? "cell"
                                                                                  : "point",
                   " array \"", settings.arrayName, "\". Choose another Density Array.");
}

template <int D>
Image<D> readImage(const DensityArray& array, const DensitySettings& settings, const Frame& frame,
                   const Execution& execution) {
  const ImageGeometry geometry(array.image);
  Image<D> image;
  image.isPointData = array.isPointData;
  image.origin = frame.fromAligned(geometry.bounds.min()).head<D>();
  for (int axis = 0; axis < D; ++axis) {
    image.spacing[axis] = geometry.spacing[frame.column(axis)];
    image.voxels[axis] = geometry.voxels[frame.column(axis)];
  }
  const vtkIdType expected = image.samples().template cast<vtkIdType>().prod();
  if (array.values->GetNumberOfTuples() != expected) {
    throw InputError("Density ", array.title(), " has ", array.values->GetNumberOfTuples(),
                     " values, but the image needs ", expected, ". Choose another Density Array.");
  }
  if (expected > std::numeric_limits<int>::max()) {
    throw InputError("The image has ", expected, " samples, and the limit is 2^31. Reduce it ",
                     "with Extract Subset.");
  }
  image.values = scalarsOf(array, execution);
  makeDensity(image.values, array.title(), settings, execution);
  return image;
}

template Image<2> readImage(const DensityArray&, const DensitySettings&, const Frame&,
                            const Execution&);
template Image<3> readImage(const DensityArray&, const DensitySettings&, const Frame&,
                            const Execution&);

} // namespace powercells
