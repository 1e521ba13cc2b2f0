#pragma once

#include "density/Image.h"
#include "support/Execution.h"

#include <vector>

namespace powercells {

/// The integrals of ρ, (s − x) ρ and (s − x)² ρ along a row, from its start to x, in grid units.
/// Taken about x itself, each is a sum of terms of one sign. `Value` may hold several rows.
template <typename Value>
struct RunningSums {
  Value zeroth;
  Value first;
  Value second;

  /// Moves x across a voxel, in which ρ goes linearly from `left` to `right`.
  void cross(const Value& left, const Value& right) {
    second += zeroth - 2 * first + (left * (1.0 / 4) + right * (1.0 / 12));
    first -= zeroth + (left * (1.0 / 3) + right * (1.0 / 6));
    zeroth += (left + right) / 2;
  }
};

/// An image with its running sums. They are kept at every eighth voxel, which takes 3 bytes a voxel
/// in place of 24, and the rest are a few steps from there.
template <int D>
class RowSums {
public:
  static constexpr int stride = 8;

  RowSums(Image<D> image, const Execution& execution)
      : image_(std::move(image)), perRow_(blockCount(image_.voxels[0], stride)),
        sums_(static_cast<std::size_t>(perRow_) * image_.rowCount()) {
    const int step = image_.isPointData ? 1 : 0;
    execution.forEach(image_.rowCount(), 1 + (1 << 17) / image_.rowLength(), [&](int row) {
      const double* values = image_.row(row);
      RunningSums<double> sums{};
      for (int x = 0; x < image_.voxels[0]; ++x) {
        if (x % stride == 0) {
          sums_[indexOf(row, x)] = sums;
        }
        sums.cross(values[x], values[x + step]);
      }
    });
  }

  const Image<D>& image() const { return image_; }

  /// The sums at the last multiple of the stride that is not beyond x.
  const RunningSums<double>& before(int row, int x) const { return sums_[indexOf(row, x)]; }

private:
  std::size_t indexOf(int row, int x) const {
    return static_cast<std::size_t>(row) * perRow_ + x / stride;
  }

  Image<D> image_;
  int perRow_;
  std::vector<RunningSums<double>> sums_;
};

} // namespace powercells
