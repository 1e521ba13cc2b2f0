#include "density/ImageSampler.h"

#include "support/Error.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace powercells {
namespace {

constexpr int binCount = 1 << 16;

struct Bin {
  int index;
  double volume;
  double mass;
};

/// The exponent and the first five bits of a positive number: 32 bins for each power of two.
int binOf(double density) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &density, sizeof bits);
  return static_cast<int>(bits >> 47U);
}

/// An index with a chance in proportion to its step in a running total.
int choose(const std::vector<double>& running, double uniform) {
  const double target = std::min(uniform * running.back(), std::nextafter(running.back(), 0.0));
  return static_cast<int>(std::upper_bound(running.begin(), running.end() - 1, target) -
                          running.begin());
}

} // namespace

template <int D>
ImageSampler<D>::ImageSampler(const Image<D>& image, const Domain<D>& domain, double mass,
                              const Execution& execution)
    : image_(image), domain_(domain), levelOfBin_(binCount) {
  if (!(mass > 0)) {
    return;
  }
  for (int axis = 0; axis < D; ++axis) {
    const double lower = image.toGrid(domain.bounds().min())[axis];
    const double upper = image.toGrid(domain.bounds().max())[axis];
    for (int k = 0; k < image.voxels[axis]; ++k) {
      widths_[axis].push_back(
          std::max(0.0, std::min<double>(k + 1, upper) - std::max<double>(k, lower)));
    }
  }
  std::vector<double> volumes(binCount);
  std::vector<double> masses(binCount);
  const int rowsPerBlock = 1 + (1 << 19) / image.voxels[0];
  std::vector<std::vector<Bin>> binsOfBlock(blockCount(rowCount(), rowsPerBlock));
  execution.forEachBlock(rowCount(), rowsPerBlock, [&](const Block& block) {
    std::vector<Bin> bins(binCount);
    for (int row = block.begin; row < block.end; ++row) {
      forEachVoxel(row, [&](int /*x*/, double mean, double volume) {
        Bin& bin = bins[binOf(mean)];
        bin = {binOf(mean), bin.volume + volume, bin.mass + volume * mean};
      });
    }
    std::copy_if(bins.begin(), bins.end(), std::back_inserter(binsOfBlock[block.index]),
                 [](const Bin& bin) { return bin.volume > 0; });
  });
  for (const Bin& bin : joined(binsOfBlock)) {
    volumes[bin.index] += bin.volume;
    masses[bin.index] += bin.mass;
  }
  const double scale = mass / std::accumulate(masses.begin(), masses.end(), 0.0);
  for (int bin = 0; bin < binCount; ++bin) {
    levelOfBin_[bin] = count(levels_);
    if (volumes[bin] > 0) {
      levels_.push_back({masses[bin] / volumes[bin], volumes[bin] * scale});
    }
  }
}

template <int D>
template <typename Visit>
void ImageSampler<D>::forEachVoxel(int row, const Visit& visit) const {
  const GridIndex<D> first = rowStart<D>(row, image_.voxels);
  const double section = widths_[1][first[1]] * (D == 3 ? widths_[D - 1][first[D - 1]] : 1);
  const auto [begin, end] = image_.runWithin(domain_.walls(), first, 0);
  if (begin == end) {
    return;
  }
  std::vector<double> means;
  image_.voxelMeans(first, means);
  for (int x = begin; x < end; ++x) {
    if (const double volume = section * widths_[0][x]; means[x] > 0 && volume > 0) {
      visit(x, means[x], volume);
    }
  }
}

template <int D>
std::vector<double> ImageSampler<D>::runningChances(int row,
                                                    const std::vector<double>& crowding) const {
  std::vector<double> chances(image_.voxels[0]);
  forEachVoxel(row, [&](int x, double mean, double volume) {
    chances[x] = volume * crowding[levelOfBin_[binOf(mean)]];
  });
  std::partial_sum(chances.begin(), chances.end(), chances.begin());
  return chances;
}

template <int D>
Vector<D> ImageSampler<D>::pointIn(const GridIndex<D>& voxel, Random& random) const {
  Vector<D> point = voxel.template cast<double>().cwiseMax(image_.toGrid(domain_.bounds().min()));
  for (int axis = 0; axis < D; ++axis) {
    point[axis] += random.uniform() * widths_[axis][voxel[axis]];
  }
  return image_.fromGrid(point);
}

template <int D>
std::vector<Vector<D>> ImageSampler<D>::draw(int pointCount, double exponent, const Random& random,
                                             const Execution& execution) const {
  std::vector<double> crowding;
  for (const DensityLevel& level : levels_) {
    crowding.push_back(std::pow(level.density, exponent));
  }
  const int rowsPerBlock = 1 + (1 << 16) / image_.voxels[0];
  std::vector<double> rowChances(rowCount());
  execution.forEach(rowCount(), rowsPerBlock,
                    [&](int row) { rowChances[row] = runningChances(row, crowding).back(); });
  std::partial_sum(rowChances.begin(), rowChances.end(), rowChances.begin());

  // Points in voxels that the domain cuts may fall outside it, so draw in growing rounds.
  std::vector<Vector<D>> points;
  const std::int64_t patience = 1'000'000 + std::int64_t{100} * pointCount;
  for (std::int64_t tried = 0; count(points) < pointCount;) {
    if (tried > patience) {
      throw InputError("Seeds cannot be drawn, because the domain takes in only a sliver of the "
                       "voxels that hold mass. Enlarge the domain, or give Seeds.");
    }
    const auto size = static_cast<int>(
        std::clamp<std::int64_t>(tried, pointCount - count(points), std::max(pointCount, 1 << 20)));
    std::vector<std::vector<int>> drawsOfRow(rowCount());
    for (int k = 0; k < size; ++k) {
      drawsOfRow[choose(rowChances, random.fork(tried + k).fork(0).uniform())].push_back(k);
    }
    std::vector<std::optional<Vector<D>>> drawn(size);
    execution.forEach(rowCount(), rowsPerBlock, [&](int row) {
      const auto chances =
          drawsOfRow[row].empty() ? std::vector<double>() : runningChances(row, crowding);
      for (const int k : drawsOfRow[row]) {
        Random own = random.fork(tried + k);
        GridIndex<D> voxel = rowStart<D>(row, image_.voxels);
        voxel[0] = choose(chances, own.uniform());
        if (const Vector<D> point = pointIn(voxel, own); domain_.contains(point)) {
          drawn[k] = point;
        }
      }
    });
    for (const std::optional<Vector<D>>& point : drawn) {
      if (point && count(points) < pointCount) {
        points.push_back(*point);
      }
    }
    tried += size;
  }
  return points;
}

template class ImageSampler<2>;
template class ImageSampler<3>;

} // namespace powercells
