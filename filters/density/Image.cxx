#include "density/Image.h"

#include <algorithm>
#include <cmath>

namespace powercells {

template <int D>
double Image<D>::largestValue(const Execution& execution) const {
  std::vector<double> largest(execution.threads());
  execution.forEachBlock(count(values), 1 << 18, [&](const Block& block) {
    const double own =
        Eigen::VectorXd::Map(&values[block.begin], block.end - block.begin).maxCoeff();
    largest[block.worker] = std::max(largest[block.worker], own);
  });
  return *std::max_element(largest.begin(), largest.end());
}

template <int D>
void Image<D>::voxelMeans(const GridIndex<D>& first, std::vector<double>& means) const {
  if (!isPointData) {
    means.assign(row(rowAt(first)), row(rowAt(first)) + voxels[0]);
    return;
  }
  means.assign(voxels[0], 0);
  for (int corner = 0; corner < 1 << (D - 1); ++corner) {
    const double* samples = row(rowAt(first + rowStart<D>(corner, GridIndex<D>::Constant(2))));
    for (int x = 0; x < voxels[0]; ++x) {
      means[x] += (samples[x] + samples[x + 1]) / (1 << D);
    }
  }
}

template <int D>
std::pair<int, int> Image<D>::runWithin(const std::vector<Wall<D>>& walls,
                                        const GridIndex<D>& first, int below) const {
  const Vector<D> lower = fromGrid((first.array() - below).template cast<double>());
  const Vector<D> upper = fromGrid((first.array() + 1).template cast<double>());
  const double length = voxels[0] + below;
  double begin = 0;
  double end = length;
  for (const Wall<D>& wall : walls) {
    const Vector<D> innermost = (wall.normal.array() > 0).select(lower, upper);
    const double room = wall.offset - wall.normal.dot(innermost);
    const double step = wall.normal[0] * spacing[0];
    if (step > 0) {
      end = std::min(end, std::ceil(room / step));
    } else if (step < 0) {
      begin = std::max(begin, std::floor(room / step) + 1);
    } else if (room <= 0) {
      end = 0;
    }
  }
  return begin < end ? std::pair(static_cast<int>(begin), static_cast<int>(end)) : std::pair(0, 0);
}

template struct Image<2>;
template struct Image<3>;

} // namespace powercells
