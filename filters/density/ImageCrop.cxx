#include "density/ImageCrop.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

/// Where a sample of the crop lies among the image's, along one axis.
struct Source {
  int index;
  /// The share of the next sample.
  double fraction;
};

template <int D>
double valueAt(const Image<D>& image, const std::array<Source, D>& at) {
  double value = 0;
  for (int corner = 0; corner < (image.isPointData ? 1 << D : 1); ++corner) {
    GridIndex<D> index;
    double share = 1;
    for (int axis = 0; axis < D; ++axis) {
      const int next = corner >> axis & 1;
      index[axis] = at[axis].index + next;
      share *= next == 1 ? at[axis].fraction : 1 - at[axis].fraction;
    }
    value += share > 0 ? share * image.row(image.rowAt(index))[index[0]] : 0;
  }
  return value;
}

} // namespace

template <int D>
Image<D> cropToCell(const Image<D>& image, const Box<D>& bounds,
                    const std::vector<Wall<D>>& faces) {
  Image<D> crop;
  crop.isPointData = image.isPointData;
  const int extra = image.isPointData ? 1 : 0;
  std::array<std::vector<Source>, D> sources;
  for (int axis = 0; axis < D; ++axis) {
    const double length = image.voxels[axis];
    const double lower = std::clamp(image.toGrid(bounds.min())[axis], 0.0, length);
    const double upper = std::clamp(image.toGrid(bounds.max())[axis], 0.0, length);
    // A power of two subdivides the voxels exactly.
    const double step = std::ldexp(1.0, std::ilogb(std::clamp(upper - lower, 0x1p-20, 1.0)));
    const double start = std::min(std::floor(lower / step) * step, length - step);
    crop.origin[axis] = image.origin[axis] + start * image.spacing[axis];
    crop.spacing[axis] = step * image.spacing[axis];
    crop.voxels[axis] = std::max(1, static_cast<int>(std::ceil((upper - start) / step)));
    for (int k = 0; k < crop.voxels[axis] + extra; ++k) {
      const double at = start + k * step;
      sources[axis].push_back({static_cast<int>(at), extra * (at - std::floor(at))});
    }
  }

  crop.values.assign(static_cast<std::size_t>(crop.rowCount()) * crop.rowLength(), 0);
  for (int row = 0; row < crop.rowCount(); ++row) {
    const GridIndex<D> first = rowStart<D>(row, crop.samples());
    std::array<Source, D> at{};
    for (int axis = 1; axis < D; ++axis) {
      at[axis] = sources[axis][first[axis]];
    }
    const auto [begin, end] = crop.runWithin(faces, first, extra);
    for (int x = begin; x < end; ++x) {
      at[0] = sources[0][x];
      crop.values[static_cast<std::size_t>(row) * crop.rowLength() + x] = valueAt<D>(image, at);
    }
  }
  return crop;
}

POWERCELLS_INSTANTIATE(cropToCell);

} // namespace powercells
