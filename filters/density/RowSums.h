#pragma once

#include "density/Image.h"
#include "support/Execution.h"

#include <utility>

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
    zeroth += (left + right) * (1.0 / 2);
  }

  /// These carried to an x so much farther on, plus the sums of what lies between.
  RunningSums followedBy(const RunningSums& between, double distance) const {
    return {zeroth + between.zeroth, first - distance * zeroth + between.first,
            second + distance * (distance * zeroth - 2 * first) + between.second};
  }
};

/// An image with its running sums. They are kept at every eighth voxel, which takes 3 bytes a voxel
/// in place of 24, and the rest are a few steps from there.
///
/// A small cell far along a row would be a small difference of huge sums. So rows are cut into
/// sections, and the sums may start at any section.
template <int D>
class RowSums {
public:
  static constexpr int stride = 8;
  static constexpr int sectionLength = 256;

  RowSums(Image<D> image, const Execution& execution)
      : image_(std::move(image)), perRow_(blockCount(image_.voxels[0], stride)),
        bordersPerRow_(blockCount(image_.voxels[0], sectionLength) - 1),
        sums_(static_cast<std::size_t>(perRow_) * image_.rowCount()),
        borders_(static_cast<std::size_t>(bordersPerRow_) * image_.rowCount()) {
    execution.forEach(image_.rowCount(), 1 + (1 << 17) / image_.rowLength(),
                      [&](int row) { sumRow(row); });
  }

  const Image<D>& image() const { return image_; }
  bool hasSections() const { return bordersPerRow_ > 0; }

  /// The sums from the start of a section to the last multiple of the stride that is not beyond x.
  RunningSums<double> before(int row, int x, int firstSection) const {
    const RunningSums<double>& own = sums_[static_cast<std::size_t>(row) * perRow_ + x / stride];
    const int section = x / sectionLength;
    if (section <= firstSection) {
      return own;
    }
    const Border* borders = &borders_[static_cast<std::size_t>(row) * bordersPerRow_];
    RunningSums<double> behind =
        firstSection == 0 ? borders[section - 1].ofRow : borders[firstSection].ofSection;
    for (int next = firstSection + 1; firstSection > 0 && next < section; ++next) {
      behind = behind.followedBy(borders[next].ofSection, sectionLength);
    }
    return behind.followedBy(own, x % sectionLength - x % stride);
  }

private:
  /// The sums at the end of a section, from its own start and from the row's.
  struct Border {
    RunningSums<double> ofSection;
    RunningSums<double> ofRow;
  };

  void sumRow(int row) {
    const double* values = image_.row(row);
    const int step = image_.isPointData ? 1 : 0;
    RunningSums<double>* next = &sums_[static_cast<std::size_t>(row) * perRow_];
    Border* border = borders_.data() + static_cast<std::size_t>(row) * bordersPerRow_;
    RunningSums<double> sums{};
    RunningSums<double> ofRow{};
    for (int x = 0; x < image_.voxels[0]; ++x) {
      if (x % sectionLength == 0 && x > 0) {
        ofRow = ofRow.followedBy(sums, sectionLength);
        *border++ = {std::exchange(sums, {}), ofRow};
      }
      if (x % stride == 0) {
        *next++ = sums;
      }
      sums.cross(values[x], values[x + step]);
    }
  }

  Image<D> image_;
  int perRow_;
  int bordersPerRow_;
  Buffer<RunningSums<double>> sums_;
  Buffer<Border> borders_;
};

} // namespace powercells
