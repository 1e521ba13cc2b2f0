#pragma once

#include "geometry/fields/Field.h"

namespace powercells {

/// Values on a regular grid, which may be flat.
struct SampleGrid {
  Eigen::Matrix3d axes;
  /// Along those axes.
  Vector<3> origin;
  /// 0 along a flat axis.
  Vector<3> spacing;
  Eigen::Vector3i samples;
  /// Otherwise each fills a voxel.
  bool isPointData;
  /// x runs fastest. NaN where there is no data, which must not be everywhere.
  std::vector<double> values;
};

class GridField final : public Field {
public:
  GridField(SampleGrid grid, const Execution& execution);

  Sample at(const Vector<3>& place) const override;

private:
  void offerPlacesOf(int item, const Vector<3>& centre,
                     const std::function<void(const Vector<3>&)>& offer) const override;

  void fillGaps();
  std::size_t indexOf(const Eigen::Vector3i& sample) const {
    return sample[0] + grid_.samples[0] * (sample[1] + std::size_t(grid_.samples[1]) * sample[2]);
  }
  Box<3> voxelAt(const Eigen::Vector3i& sample) const;
  /// Calls visit(sample) for a block of them.
  template <typename Visit>
  void forEachIn(int item, const Visit& visit) const;

  SampleGrid grid_;
  Eigen::Vector3i blocks_;
};

} // namespace powercells
