#pragma once

#include "density/Image.h"
#include "support/Compiler.h"

#include <algorithm>
#include <array>

namespace powercells {

/// A small copy of a whole volume, in single precision, that is quick to sample. Its places are in
/// grid units, in which its samples lie at the integers.
class Thumbnail {
public:
  /// From what Density::images gives. Each sample stands for a box of about this side, or for one
  /// of the volume's if that is larger. Every process gets all of it.
  Thumbnail(const std::vector<const Image<3>*>& images, double side, const Execution& execution);

  const Vector<3>& spacing() const { return spacing_; }
  Vector<3> toGrid(const Vector<3>& point) const {
    return (point - origin_).cwiseQuotient(spacing_);
  }
  Vector<3> fromGrid(const Vector<3>& place) const {
    return origin_ + place.cwiseProduct(spacing_);
  }
  /// The density that a value of 1 stands for.
  double unit() const { return unit_; }

  /// It may miss a box that is near some mass.
  bool isEmptyIn(const Box<3>& box) const;

  static constexpr int batchSize = 8;
  using Batch = std::array<float, batchSize>;

  POWERCELLS_INLINE Batch valuesAt(const std::array<Batch, 3>& places) const {
    std::array<Batch, 3> shares;
    std::array<int, batchSize> firsts{};
    Batch values;
    values.fill(1);
    for (int axis = 0; axis < 3; ++axis) {
      for (int k = 0; k < batchSize; ++k) {
        const float place = places[axis][k];
        const float within = std::min(std::max(place, 0.0F), lasts_[axis]);
        const int below = static_cast<int>(within);
        const float ramp = (within - static_cast<float>(below) - 0.5F) * sharpness_[axis] + 0.5F;
        shares[axis][k] = std::min(std::max(ramp, 0.0F), 1.0F);
        firsts[k] += below * strides_[axis];
        values[k] *= static_cast<float>(static_cast<int>(place >= lower_[axis]) &
                                        static_cast<int>(place <= upper_[axis]));
      }
    }
    std::array<Batch, 8> corners;
    POWERCELLS_UNROLL
    for (int corner = 0; corner < 8; ++corner) {
      const int offset =
          (corner & 1) + (corner >> 1 & 1) * strides_[1] + (corner >> 2) * strides_[2];
      const float* row = values_.data() + offset;
      for (int k = 0; k < batchSize; ++k) {
        corners[corner][k] = row[firsts[k]];
      }
    }
    for (int k = 0; k < batchSize; ++k) {
      const auto blend = [&](int axis, float low, float high) {
        return low + shares[axis][k] * (high - low);
      };
      const auto along = [&](int first) {
        return blend(0, corners[first][k], corners[first + 1][k]);
      };
      values[k] *= blend(2, blend(1, along(0), along(2)), blend(1, along(4), along(6)));
    }
    return values;
  }

private:
  /// The side of the blocks of samples whose emptiness is known.
  static constexpr int blockSide = 2;

  void average(const std::vector<const Image<3>*>& images, const GridIndex<3>& factors,
               const Execution& execution);
  void countFilledBlocks();

  Vector<3> origin_;
  Vector<3> spacing_;
  double unit_ = 1;
  /// Each axis has one more, which is 0 and only ever gets the share 0.
  GridIndex<3> samples_;
  GridIndex<3> strides_;
  std::vector<float> values_;
  /// The last samples, and the volume's bounds.
  Eigen::Vector3f lasts_;
  Eigen::Vector3f lower_;
  Eigen::Vector3f upper_;
  /// 1 for linear interpolation, and large where each sample fills a voxel.
  Eigen::Vector3f sharpness_;
  /// For each corner of a block, how many blocks below it have mass.
  GridIndex<3> blockCorners_;
  std::vector<int> filledBelow_;
};

} // namespace powercells
