#include "density/ImageCoarsening.h"

#include <cmath>

namespace powercells {

template <int D>
Image<D> averagedDown(const Image<D>& image, double factor, const Execution& execution) {
  Image<D> coarse;
  coarse.origin = image.origin;
  coarse.voxels =
      (image.voxels.template cast<double>() / factor).array().ceil().template cast<int>();
  coarse.spacing = image.bounds().sizes().cwiseQuotient(coarse.voxels.template cast<double>());
  coarse.values.assign(coarse.voxels.prod(), 0);
  const auto firstIn = [&](const GridIndex<D>& voxel) -> GridIndex<D> {
    return (voxel.template cast<double>().array() * coarse.spacing.array() / image.spacing.array())
        .round()
        .template cast<int>();
  };
  execution.forEach(coarse.rowCount(), 16, [&](int row) {
    GridIndex<D> voxel = rowStart<D>(row, coarse.voxels);
    const GridIndex<D> first = firstIn(voxel);
    const GridIndex<D> size = firstIn(voxel.array() + 1) - first;
    const int rowCount = size.template tail<D - 1>().prod();
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(image.voxels[0]);
    std::vector<double> means;
    for (int k = 0; k < rowCount; ++k) {
      image.voxelMeans(first + rowStart<D>(k, size), means);
      sums += Eigen::VectorXd::Map(means.data(), count(means));
    }
    for (int begin = 0; voxel[0] < coarse.voxels[0]; ++voxel[0]) {
      const int end = firstIn(voxel.array() + 1)[0];
      coarse.values[row * coarse.voxels[0] + voxel[0]] =
          sums.segment(begin, end - begin).mean() / rowCount;
      begin = end;
    }
  });
  return coarse;
}

template Image<2> averagedDown(const Image<2>&, double, const Execution&);
template Image<3> averagedDown(const Image<3>&, double, const Execution&);

} // namespace powercells
