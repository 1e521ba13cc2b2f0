#include "density/ImageSampler.h"

#include "support/Buckets.h"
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
ImageSampler<D>::ImageSampler(const Image<D>& grid, std::vector<const Image<D>*> pieces,
                              const Domain<D>& domain, double mass, const Execution& execution)
    : grid_(grid), pieces_(std::move(pieces)), domain_(domain), levelOfBin_(binCount) {
  if (!(mass > 0)) {
    return;
  }
  for (int axis = 0; axis < D; ++axis) {
    const double lower = grid.toGrid(domain.bounds().min())[axis];
    const double upper = grid.toGrid(domain.bounds().max())[axis];
    for (int k = 0; k < grid.voxels[axis]; ++k) {
      widths_[axis].push_back(
          std::max(0.0, std::min<double>(k + 1, upper) - std::max<double>(k, lower)));
    }
  }
  std::vector<double> volumes(binCount);
  std::vector<double> masses(binCount);
  for (const Image<D>* piece : pieces_) {
    starts_.push_back(piece->start[0]);
    const int rowsPerBlock = 1 + (1 << 19) / piece->voxels[0];
    std::vector<std::vector<Bin>> binsOfBlock(blockCount(piece->voxelRowCount(), rowsPerBlock));
    execution.forEachBlock(piece->voxelRowCount(), rowsPerBlock, [&](const Block& block) {
      std::vector<Bin> bins(binCount);
      for (int row = block.begin; row < block.end; ++row) {
        forEachVoxel(*piece, row, [&](int /*x*/, double mean, double volume) {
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
  }
  execution.ranks().sum(volumes);
  execution.ranks().sum(masses);
  starts_ = execution.ranks().gather(starts_);
  std::sort(starts_.begin(), starts_.end());
  starts_.erase(std::unique(starts_.begin(), starts_.end()), starts_.end());

  const double scale = mass / std::accumulate(masses.begin(), masses.end(), 0.0);
  for (int bin = 0; bin < binCount; ++bin) {
    levelOfBin_[bin] = count(levels_);
    if (volumes[bin] > 0) {
      levels_.push_back({masses[bin] / volumes[bin], volumes[bin] * scale});
    }
  }
}

template <int D>
int ImageSampler<D>::wholeRowOf(const Image<D>& piece, int row) const {
  const GridIndex<D> first = piece.start + rowStart<D>(row, piece.voxels);
  return first[1] + (D == 3 ? grid_.voxels[1] * first[D - 1] : 0);
}

template <int D>
int ImageSampler<D>::stretchOf(const Image<D>& piece) const {
  return static_cast<int>(std::lower_bound(starts_.begin(), starts_.end(), piece.start[0]) -
                          starts_.begin());
}

template <int D>
template <typename Visit>
void ImageSampler<D>::forEachVoxel(const Image<D>& piece, int row, const Visit& visit) const {
  const GridIndex<D> first = rowStart<D>(row, piece.voxels);
  GridIndex<D> inWhole = piece.start + first;
  const int offset = std::exchange(inWhole[0], 0);
  const double section = widths_[1][inWhole[1]] * (D == 3 ? widths_[D - 1][inWhole[D - 1]] : 1);
  const auto [begin, end] = grid_.runWithin(domain_.walls(), inWhole, 0);
  if (begin == end) {
    return;
  }
  std::vector<double> means;
  piece.voxelMeans(first, means);
  for (int x = std::max(begin - offset, 0); x < std::min(end - offset, piece.voxels[0]); ++x) {
    if (const double volume = section * widths_[0][offset + x]; means[x] > 0 && volume > 0) {
      visit(x, means[x], volume);
    }
  }
}

template <int D>
std::vector<double> ImageSampler<D>::runningChances(const Image<D>& piece, int row,
                                                    const std::vector<double>& crowding) const {
  std::vector<double> chances(piece.voxels[0]);
  forEachVoxel(piece, row, [&](int x, double mean, double volume) {
    chances[x] = volume * crowding[levelOfBin_[binOf(mean)]];
  });
  std::partial_sum(chances.begin(), chances.end(), chances.begin());
  return chances;
}

template <int D>
Vector<D> ImageSampler<D>::pointIn(const GridIndex<D>& voxel, Random& random) const {
  Vector<D> point = voxel.template cast<double>().cwiseMax(grid_.toGrid(domain_.bounds().min()));
  for (int axis = 0; axis < D; ++axis) {
    point[axis] += random.uniform() * widths_[axis][voxel[axis]];
  }
  return grid_.fromGrid(point);
}

/// One random number picks a place in the running total over the whole image, row after row.
template <int D>
Eigen::Matrix<double, D, Eigen::Dynamic>
ImageSampler<D>::propose(int pointCount, std::int64_t first, const Chances& chances,
                         const std::vector<double>& crowding, const Random& random,
                         const Execution& execution) const {
  std::vector<double> running(chances.size());
  std::partial_sum(chances.data(), chances.data() + chances.size(), running.begin());
  const auto choiceOf = [&](int k) { return random.fork(first + k).fork(0).uniform(); };
  std::vector<int> stretches(pointCount);
  execution.forEach(pointCount, 1 << 13,
                    [&](int k) { stretches[k] = choose(running, choiceOf(k)); });
  std::vector<int> order(pointCount);
  const std::vector<int> starts = sortIntoBuckets(
      pointCount, count(running), [&](int k) { return stretches[k]; },
      [&](int k, int at) { order[at] = k; }, execution);

  Eigen::Matrix<double, D, Eigen::Dynamic> points = Eigen::MatrixXd::Zero(D, pointCount);
  for (const Image<D>* piece : pieces_) {
    execution.forEach(piece->voxelRowCount(), 1 + (1 << 13) / piece->voxels[0], [&](int row) {
      const int stretch = wholeRowOf(*piece, row) * count(starts_) + stretchOf(*piece);
      if (starts[stretch] == starts[stretch + 1]) {
        return;
      }
      const std::vector<double> own = runningChances(*piece, row, crowding);
      for (int at = starts[stretch]; at < starts[stretch + 1] && own.back() > 0; ++at) {
        const int k = order[at];
        const double into = choiceOf(k) * running.back() - (stretch > 0 ? running[stretch - 1] : 0);
        GridIndex<D> voxel = piece->start + rowStart<D>(row, piece->voxels);
        voxel[0] += choose(own, std::max(into, 0.0) / own.back());
        Random stream = random.fork(first + k);
        points.col(k) = pointIn(voxel, stream);
      }
    });
  }
  execution.ranks().sum(points);
  return points;
}

template <int D>
std::vector<Vector<D>> ImageSampler<D>::sample(int pointCount, double exponent,
                                               const Random& random,
                                               const Execution& execution) const {
  std::vector<double> crowding;
  for (const DensityLevel& level : levels_) {
    crowding.push_back(std::pow(level.density, exponent));
  }
  Chances chances = Chances::Zero(count(starts_), grid_.voxelRowCount());
  for (const Image<D>* piece : pieces_) {
    execution.forEach(piece->voxelRowCount(), 1 + (1 << 16) / piece->voxels[0], [&](int row) {
      chances(stretchOf(*piece), wholeRowOf(*piece, row)) +=
          runningChances(*piece, row, crowding).back();
    });
  }
  execution.ranks().sum(chances);

  // Points in voxels that the domain cuts may fall outside it, so draw in growing rounds.
  std::vector<Vector<D>> points;
  const std::int64_t patience = 1'000'000 + std::int64_t{100} * pointCount;
  for (std::int64_t tried = 0; count(points) < pointCount;) {
    if (tried > patience) {
      throw InputError("`Seeds` cannot be drawn, because the domain takes in only a sliver of the "
                       "voxels that hold mass. Enlarge the domain, or give `Seeds`.");
    }
    const auto size = static_cast<int>(std::min<std::int64_t>(
        std::max<std::int64_t>(pointCount - count(points), tried - count(points)), 1 << 21));
    const auto proposed = propose(size, tried, chances, crowding, random, execution);
    std::vector<char> isInside(size);
    execution.forEach(size, 1 << 12,
                      [&](int k) { isInside[k] = domain_.contains(proposed.col(k)); });
    for (int k = 0; k < size && count(points) < pointCount; ++k) {
      if (isInside[k] != 0) {
        points.push_back(proposed.col(k));
      }
    }
    tried += size;
  }
  return points;
}

template class ImageSampler<2>;
template class ImageSampler<3>;

} // namespace powercells
