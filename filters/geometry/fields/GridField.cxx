#include "geometry/fields/GridField.h"

#include <cmath>

namespace powercells {
namespace {

using Eigen::Vector3i;

/// Along each axis of a block.
constexpr int samplesPerBlock = 3;

Vector3i placeAmong(std::size_t index, const Vector3i& size) {
  return Eigen::Matrix<std::size_t, 3, 1>(index % size[0], index / size[0] % size[1],
                                          index / size[0] / size[1])
      .cast<int>();
}

} // namespace

template <typename Visit>
void GridField::forEachIn(int item, const Visit& visit) const {
  const Vector3i first = samplesPerBlock * placeAmong(item, blocks_);
  const Vector3i size = (grid_.samples - first).cwiseMin(samplesPerBlock);
  for (int k = 0; k < size.prod(); ++k) {
    visit(Vector3i(first + placeAmong(k, size)));
  }
}

GridField::GridField(SampleGrid grid, const Execution& execution)
    : Field(grid.axes), grid_(std::move(grid)),
      blocks_((grid_.samples.array() - 1) / samplesPerBlock + 1) {
  fillGaps();
  std::vector<Item> items(blocks_.prod());
  execution.forEach(count(items), 1 << 12, [&](int k) {
    forEachIn(k, [&](const Vector3i& sample) {
      const Box<3> voxel = voxelAt(sample);
      items[k].bounds.extend(grid_.isPointData ? Box<3>(voxel.min()) : voxel);
      items[k].add(grid_.values[indexOf(sample)]);
    });
  });
  index(items, execution);
}

/// Spreads the values into the gaps, a layer at a time.
void GridField::fillGaps() {
  std::vector<double>& values = grid_.values;
  const auto isGap = [](double value) { return std::isnan(value); };
  if (std::none_of(values.begin(), values.end(), isGap)) {
    return;
  }
  std::vector<std::size_t> filled;
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (!isGap(values[index])) {
      filled.push_back(index);
    }
  }
  for (std::size_t next = 0; next < filled.size(); ++next) {
    const Vector3i sample = placeAmong(filled[next], grid_.samples);
    for (int side = 0; side < 6; ++side) {
      const Vector3i beside = sample + (side < 3 ? -1 : 1) * Vector3i::Unit(side % 3);
      if (const std::size_t index =
              indexOf(beside.cwiseMax(0).cwiseMin(grid_.samples - Vector3i::Ones()));
          isGap(values[index])) {
        values[index] = values[filled[next]];
        filled.push_back(index);
      }
    }
  }
}

Box<3> GridField::voxelAt(const Vector3i& sample) const {
  const Vector<3> corner = grid_.origin + grid_.spacing.cwiseProduct(sample.cast<double>());
  return {corner, corner + grid_.spacing};
}

Field::Sample GridField::at(const Vector<3>& place) const {
  const Vector<3> own = axes().transpose() * place;
  Vector3i first = Vector3i::Zero();
  for (int axis = 0; axis < 3; ++axis) {
    if (grid_.spacing[axis] > 0) {
      const double last = grid_.samples[axis] - (grid_.isPointData ? 2 : 1);
      const double along = (own[axis] - grid_.origin[axis]) / grid_.spacing[axis];
      first[axis] = along > 0 ? static_cast<int>(std::min(along, last)) : 0;
    }
  }
  if (!grid_.isPointData) {
    return {grid_.values[indexOf(first)]};
  }
  std::array<double, 8> corners{};
  for (int corner = 0; corner < 8; ++corner) {
    const Vector3i sample = first + placeAmong(corner, Vector3i::Constant(2));
    corners[corner] = grid_.values[indexOf(sample.cwiseMin(grid_.samples - Vector3i::Ones()))];
  }
  const Sample sample = multilinear(voxelAt(first), corners, own);
  return {sample.value, axes() * sample.gradient};
}

void GridField::offerPlacesOf(int item, const Vector<3>& centre,
                              const std::function<void(const Vector<3>&)>& offer) const {
  const Vector<3> margin = inset * grid_.spacing;
  forEachIn(item, [&](const Vector3i& sample) {
    const Box<3> voxel = voxelAt(sample);
    offer(grid_.isPointData
              ? voxel.min()
              : Vector<3>(centre.cwiseMax(voxel.min() + margin).cwiseMin(voxel.max() - margin)));
  });
}

} // namespace powercells
