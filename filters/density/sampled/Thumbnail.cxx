#include "density/sampled/Thumbnail.h"

namespace powercells {

Thumbnail::Thumbnail(const std::vector<const Image<3>*>& images, double side,
                     const Execution& execution) {
  const Image<3>& grid = *images[0];
  const Eigen::Array3d most = grid.samples().cast<double>();
  const GridIndex<3> factors = (side / grid.spacing.array()).round().max(1).min(most).cast<int>();
  const Eigen::Array3d steps = factors.cast<double>();
  spacing_ = grid.spacing.array() * steps;
  origin_ = grid.fromGrid((steps - (grid.isPointData ? 1 : 0)) / 2);
  samples_ = (most / steps).ceil().cast<int>();
  strides_ = {1, samples_[0] + 1, (samples_[0] + 1) * (samples_[1] + 1)};
  lasts_ = samples_.cast<float>().array() - 1;
  lower_ = toGrid(grid.bounds().min()).cast<float>();
  upper_ = toGrid(grid.bounds().max()).cast<float>();
  sharpness_ = (steps > (grid.isPointData ? 0 : 1)).select(1, Eigen::Array3f::Constant(1e3));
  average(images, factors, execution);
  countFilledBlocks();
}

/// Pieces of point data share the samples on their sides, which count for the later piece.
void Thumbnail::average(const std::vector<const Image<3>*>& images, const GridIndex<3>& factors,
                        const Execution& execution) {
  const GridIndex<3> all = images[0]->samples();
  const auto shareAt = [&](int axis, int index) {
    return 1.0 / std::min(factors[axis], all[axis] - index / factors[axis] * factors[axis]);
  };
  std::vector<double> means(static_cast<std::size_t>(strides_[2]) * (samples_[2] + 1));
  for (int k = 1; k < count(images); ++k) {
    const Image<3>& piece = *images[k];
    const GridIndex<3> size = (piece.beyond.array() > 0).select(piece.voxels, piece.samples());
    const GridIndex<3> end = piece.start + size;
    std::vector<std::pair<int, double>> columns;
    for (int x = piece.start[0]; x < end[0]; ++x) {
      columns.emplace_back(x / factors[0], shareAt(0, x));
    }
    execution.forEach(samples_[2], 1, [&](int layer) {
      const int last = std::min((layer + 1) * factors[2], end[2]);
      for (int z = std::max(layer * factors[2], piece.start[2]); z < last; ++z) {
        for (int y = piece.start[1]; y < end[1]; ++y) {
          const double* from = piece.row(piece.rowAt(GridIndex<3>(0, y, z) - piece.start));
          double* to = &means[strides_.dot(GridIndex<3>(0, y / factors[1], layer))];
          const double share = shareAt(1, y) * shareAt(2, z);
          for (int x = 0; x < size[0]; ++x) {
            to[columns[x].first] += share * columns[x].second * from[x];
          }
        }
      }
    });
  }
  execution.ranks().sum(means);
  unit_ = *std::max_element(means.begin(), means.end());
  values_.resize(means.size());
  std::transform(means.begin(), means.end(), values_.begin(),
                 [&](double mean) { return mean > 1e-20 * unit_ ? mean / unit_ : 0; });
}

void Thumbnail::countFilledBlocks() {
  blockCorners_ = samples_.array() / blockSide + 2;
  const GridIndex<3> steps(1, blockCorners_[0], blockCorners_[0] * blockCorners_[1]);
  filledBelow_.assign(blockCorners_.prod(), 0);
  for (int row = 0; row < samples_[1] * samples_[2]; ++row) {
    const GridIndex<3> first = rowStart<3>(row, samples_);
    const float* values = &values_[strides_.dot(first)];
    int* blocks = &filledBelow_[steps.dot(first / blockSide + GridIndex<3>::Ones())];
    for (int x = 0; x < samples_[0]; ++x) {
      blocks[x / blockSide] |= static_cast<int>(values[x] > 0);
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    const int length = steps[axis] * blockCorners_[axis];
    for (int first = 0; first < count(filledBelow_); first += length) {
      for (int k = first + steps[axis]; k < first + length; ++k) {
        filledBelow_[k] += filledBelow_[k - steps[axis]];
      }
    }
  }
}

bool Thumbnail::isEmptyIn(const Box<3>& box) const {
  if (!box.intersects(Box<3>(lower_.cast<double>(), upper_.cast<double>()))) {
    return true;
  }
  const auto blockAt = [&](const Vector<3>& place) -> GridIndex<3> {
    return place.cwiseMax(0).cwiseMin(lasts_.cast<double>()).cast<int>() / blockSide;
  };
  const GridIndex<3> first = blockAt(box.min());
  const GridIndex<3> end = blockAt(box.max().array() + 1).array() + 1;
  const auto inRow = [&](int y, int z) {
    const int* row = &filledBelow_[(y + z * blockCorners_[1]) * std::size_t(blockCorners_[0])];
    return row[end[0]] - row[first[0]];
  };
  return inRow(end[1], end[2]) - inRow(first[1], end[2]) ==
         inRow(end[1], first[2]) - inRow(first[1], first[2]);
}

} // namespace powercells
