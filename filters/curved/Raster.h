#pragma once

#include "density/Image.h"
#include "support/Compiler.h"
#include "support/Execution.h"

#include <optional>
#include <vector>

namespace powercells {

/// A density as curved cells integrate it: a whole image, or 1 everywhere. Its boxes and points are
/// in grid units.
///
/// A *block* is an aligned cube of voxels, whose side is a power of two. It has weights at a few
/// nodes that integrate any smooth function times its density.
template <int D>
class Raster {
public:
  static constexpr int smallestBlock = 8;
  /// The nodes along an edge of a block, which are Gauss's.
  static constexpr int blockOrder = D == 2 ? 8 : 4;
  static constexpr int blockNodeCount = 64;

  Raster() = default;
  /// From what Density::images gives, which must outlive it. Every process gets all the pieces.
  Raster(const std::vector<const Image<D>*>& images, const Execution& execution);
  Raster(const Raster&) = delete;
  Raster& operator=(const Raster&) = delete;

  bool isOne() const { return values_ == nullptr; }
  /// It has no values.
  const Image<D>& grid() const { return grid_; }

  struct Cut {
    int axis;
    double at;
  };
  /// The side between voxels that halves the largest block, unless the box is within one voxel or
  /// beside the image.
  POWERCELLS_INLINE std::optional<Cut> cutThrough(const Box<D>& box) const {
    int best = -1;
    int bestLine = 0;
    for (int axis = 0, widest = -1; axis < D && !isOne(); ++axis) {
      const auto [line, width] = widestLineIn(box.min()[axis], box.max()[axis], grid_.voxels[axis]);
      if (width < -1) {
        return std::nullopt;
      }
      best = width > widest ? axis : best;
      bestLine = width > widest ? line : bestLine;
      widest = std::max(widest, width);
    }
    return best < 0 ? std::nullopt : std::optional(Cut{best, static_cast<double>(bestLine)});
  }
  /// It may miss a box that is not a block.
  bool isEmptyIn(const Box<D>& box) const;
  /// With x running fastest, or null unless the box is a block.
  const double* weightsOfBlock(const Box<D>& box) const;

  /// For a small box within the image. In 3D it does nothing.
  void prefetchRowsOf(const Box<D>& box) const {
    for (GridIndex<D> at = box.min().template cast<int>(); D == 2 && at[1] < box.max()[1];
         ++at[1]) {
      prefetch(sampleAt(at));
      prefetch(sampleAt(at) + static_cast<int>(box.sizes()[0]));
    }
  }

  /// The voxel along an axis that a stretch within one voxel lies in.
  int voxelAt(int axis, double coordinate) const {
    return static_cast<int>(std::clamp<double>(coordinate, 0, grid_.voxels[axis] - 1));
  }
  /// The density along x, within a row of voxels.
  struct Line {
    /// Null for density 1.
    const double* first;
    bool isPointData;
    /// Of the rows of point data that the line lies between.
    std::array<std::ptrdiff_t, 2 * D - 2> offsets;
    std::array<double, 2 * D - 2> shares;

    /// At a share of a voxel's edge.
    double at(int voxel, double share) const {
      if (!isPointData) {
        return first != nullptr ? first[voxel] : 1;
      }
      double sum = 0;
      for (int row = 0; row < 2 * D - 2; ++row) {
        const double* pair = first + offsets[row] + voxel;
        sum += shares[row] * (pair[0] + share * (pair[1] - pair[0]));
      }
      return sum;
    }
  };
  /// At these shares of the voxels' edges. In 2D there is no layer.
  Line lineAt(int row, double y, int layer, double z) const {
    const std::ptrdiff_t up = strides_[1];
    const std::ptrdiff_t back = D == 3 ? strides_[D - 1] : 0;
    const double* first = isOne() ? nullptr : values_ + row * up + layer * back;
    if constexpr (D == 2) {
      return {first, grid_.isPointData, {0, up}, {1 - y, y}};
    } else {
      return {first,
              grid_.isPointData,
              {0, up, back, up + back},
              {(1 - y) * (1 - z), y * (1 - z), (1 - y) * z, y * z}};
    }
  }
  double valueIn(const GridIndex<D>& voxel, const Vector<D>& shares) const {
    return lineAt(voxel[1], shares[1], voxel[D - 1], shares[D - 1]).at(voxel[0], shares[0]);
  }
  double valueAt(const Vector<D>& point) const;

private:
  struct Level {
    GridIndex<D> blocks;
    std::vector<double> weights;
    std::vector<char> isEmpty;
  };

  /// Of the lines between two coordinates, that with the most trailing zeros, and their number.
  /// That is −1 if there is no line, and −2 beside the image.
  POWERCELLS_INLINE static std::pair<int, int> widestLineIn(double low, double high, int voxels) {
    if (low < 0 || high > voxels || high == 0 || low == voxels) {
      return {low < 0 ? 0 : voxels, high <= 0 || low >= voxels ? -2 : 64};
    }
    const int below = static_cast<int>(low);
    int line = static_cast<int>(high) - (static_cast<int>(high) == high ? 1 : 0);
    int differing = (line ^ below) >> 1;
    POWERCELLS_UNROLL
    for (int shift = 1; shift < 32; shift *= 2) {
      differing |= differing >> shift;
    }
    line &= ~differing;
    return {line, line > below ? trailingZeros(line) : -1};
  }

  const double* sampleAt(const GridIndex<D>& index) const {
    return values_ + index.template cast<std::ptrdiff_t>().dot(strides_);
  }
  void join(const std::vector<const Image<D>*>& pieces, const Execution& execution);
  void weighBlocks(const Execution& execution);
  /// Its level, or −1, and its index there.
  std::pair<int, int> blockOf(const Box<D>& box) const;

  Image<D> grid_;
  const double* values_ = nullptr;
  Eigen::Matrix<std::ptrdiff_t, D, 1> strides_ = Eigen::Matrix<std::ptrdiff_t, D, 1>::Zero();
  /// The values, if they came in pieces.
  std::vector<double> joined_;
  std::vector<Level> levels_;
};

} // namespace powercells
